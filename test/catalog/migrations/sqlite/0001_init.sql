CREATE TABLE "Maker" (
  "id" TEXT NOT NULL PRIMARY KEY,
  "name" TEXT NOT NULL,
  "tenant" INTEGER,
  "parentId" TEXT REFERENCES "Maker" ("id") ON DELETE SET NULL
);

CREATE TABLE "products" (
  "id" BIGINT NOT NULL PRIMARY KEY,
  "product_name" TEXT NOT NULL,
  "blurb" TEXT,
  "grade" TEXT,
  "inStock" BOOLEAN,
  "weight" REAL,
  "price" DECIMAL,
  "flags" INTEGER,
  "shelf" INTEGER,
  "meta" JSONB,
  "token" BLOB,
  "madeOn" DATETIME,
  "opensAt" DATETIME,
  "seenAt" DATETIME,
  "nameLength" INTEGER GENERATED ALWAYS AS (length("product_name")) STORED,
  "seenHour" INTEGER GENERATED ALWAYS AS (CAST(substr("seenAt", 12, 2) AS INTEGER)) STORED,
  "makerId" TEXT REFERENCES "Maker" ("id") ON DELETE SET NULL
);

CREATE INDEX "products_nameLength_id_idx" ON "products" ("nameLength", "id");

CREATE TABLE "Stock" (
  "productId" BIGINT NOT NULL REFERENCES "products" ("id") ON DELETE CASCADE,
  "site" TEXT NOT NULL,
  "units" INTEGER NOT NULL,
  PRIMARY KEY ("productId", "site")
);

CREATE VIEW "ProductStats" AS
SELECT "id" AS "productId", (SELECT COUNT(*) FROM "Stock" WHERE "productId" = "products"."id") AS "sites"
FROM "products";
