CREATE TABLE "Box" ("id" INTEGER PRIMARY KEY);
CREATE TABLE "Item" (
  "id" INTEGER PRIMARY KEY,
  "boxId" INTEGER,
  "qty" INTEGER,
  "kind" TEXT,
  "token" TEXT,
  "meta" JSONB,
  "at" DATETIME,
  "day" DATETIME,
  "single" REAL,
  "mass" REAL,
  "price" DECIMAL,
  "cash" DECIMAL,
  "code" TEXT,
  "big" BIGINT,
  "the span" SMALLINT,
  "legacy" INTEGER
);
CREATE INDEX "Item_boxId_idx" ON "Item" ("boxId");
