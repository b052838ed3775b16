CREATE TYPE "Grade" AS ENUM ('LOW', 'MEDIUM', 'HIGH');

CREATE TABLE "Maker" (
  "id" UUID NOT NULL PRIMARY KEY,
  "name" TEXT NOT NULL,
  "tenant" INTEGER,
  "parentId" UUID REFERENCES "Maker" ("id") ON DELETE SET NULL
);

CREATE TABLE "products" (
  "id" BIGINT NOT NULL PRIMARY KEY,
  "product_name" TEXT NOT NULL,
  "blurb" TEXT,
  "grade" "Grade",
  "inStock" BOOLEAN,
  "weight" DOUBLE PRECISION,
  "price" DECIMAL(65, 30),
  "flags" INTEGER,
  "shelf" SMALLINT,
  "meta" JSONB,
  "token" BYTEA,
  "madeOn" DATE,
  "opensAt" TIME(3),
  "seenAt" TIMESTAMP(6),
  "nameLength" INTEGER GENERATED ALWAYS AS (char_length("product_name")) STORED,
  "seenHour" INTEGER GENERATED ALWAYS AS (EXTRACT(HOUR FROM "seenAt")) STORED,
  "makerId" UUID REFERENCES "Maker" ("id") ON DELETE SET NULL,
  "labels" TEXT[]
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
