CREATE TABLE "Customer" (
  "id" INTEGER PRIMARY KEY,
  "tenantId" INTEGER NOT NULL,
  "name" TEXT NOT NULL,
  "country" TEXT,
  "deletedAt" DATETIME
);
CREATE TABLE "Order" (
  "id" INTEGER PRIMARY KEY,
  "tenantId" INTEGER NOT NULL,
  "customerId" INTEGER NOT NULL,
  "sellerId" INTEGER,
  "status" TEXT NOT NULL,
  "total" INTEGER NOT NULL,
  "placedAt" DATETIME NOT NULL
);
CREATE TABLE "Line" (
  "id" INTEGER PRIMARY KEY,
  "orderId" INTEGER NOT NULL,
  "productId" INTEGER NOT NULL,
  "quantity" INTEGER NOT NULL,
  "price" DECIMAL NOT NULL
);
CREATE TABLE "Product" ("id" INTEGER PRIMARY KEY, "name" TEXT NOT NULL);
CREATE TABLE "Tag" ("id" INTEGER PRIMARY KEY, "tenantId" INTEGER NOT NULL, "name" TEXT NOT NULL);
CREATE TABLE "_OrderToTag" ("A" INTEGER NOT NULL, "B" INTEGER NOT NULL);
CREATE TABLE "Person" ("id" INTEGER PRIMARY KEY);
CREATE TABLE "Team" ("id" INTEGER PRIMARY KEY);
CREATE TABLE "Doc" ("id" INTEGER PRIMARY KEY, "title" TEXT NOT NULL, "personId" INTEGER, "teamId" INTEGER);

CREATE INDEX "Customer_tenantId_id_idx" ON "Customer" ("tenantId", "id");
CREATE INDEX "Order_tenantId_id_idx" ON "Order" ("tenantId", "id");
CREATE INDEX "Order_customerId_idx" ON "Order" ("customerId");
CREATE INDEX "Line_orderId_idx" ON "Line" ("orderId");
CREATE INDEX "Line_productId_idx" ON "Line" ("productId");
CREATE INDEX "Tag_tenantId_id_idx" ON "Tag" ("tenantId", "id");
CREATE UNIQUE INDEX "_OrderToTag_AB_unique" ON "_OrderToTag" ("A", "B");
CREATE INDEX "_OrderToTag_B_index" ON "_OrderToTag" ("B");
