CREATE TABLE "Author" ("id" INTEGER PRIMARY KEY, "tenantId" INTEGER NOT NULL, "name" TEXT NOT NULL);
CREATE TABLE "Note" (
  "id" INTEGER PRIMARY KEY,
  "tenantId" INTEGER NOT NULL,
  "title" TEXT NOT NULL,
  "body" TEXT,
  "mood" TEXT NOT NULL,
  "pinned" BOOLEAN NOT NULL,
  "rating" REAL,
  "price" DECIMAL NOT NULL,
  "serial" BIGINT NOT NULL,
  "meta" JSONB,
  "token" BLOB,
  "createdAt" DATETIME NOT NULL,
  "authorId" INTEGER NOT NULL
);
CREATE INDEX "Note_authorId_idx" ON "Note" ("authorId");
