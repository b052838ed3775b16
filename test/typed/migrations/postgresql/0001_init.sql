CREATE TYPE "Kind" AS ENUM ('SMALL', 'LARGE');

CREATE TABLE "Box" ("id" INTEGER PRIMARY KEY);
CREATE TABLE "Item" (
  "id" INTEGER PRIMARY KEY,
  "boxId" INTEGER,
  "qty" INTEGER,
  "kind" "Kind",
  "token" UUID,
  "meta" JSONB,
  "at" TIMESTAMP(3),
  "day" DATE,
  "single" REAL,
  "mass" DOUBLE PRECISION,
  "price" DECIMAL(50, 2),
  "cash" MONEY,
  "code" TEXT,
  "big" BIGINT,
  "the span" SMALLINT,
  "legacy" INTEGER
);
CREATE INDEX "Item_boxId_idx" ON "Item" ("boxId");
