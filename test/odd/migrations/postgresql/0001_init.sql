CREATE TYPE "Mood" AS ENUM ('CALM', 'wild one', 'SAD');

CREATE TABLE "Oddity" (
  "id" INTEGER NOT NULL PRIMARY KEY,
  "seenAt" TIMESTAMPTZ(3),
  "address" INET,
  "folded" TEXT,
  "times" TIME(3)[],
  "days" DATE[],
  "instants" TIMESTAMP(3)[],
  "zoned" TIMESTAMPTZ(3)[],
  "uuids" UUID[],
  "moods" "Mood"[]
);
