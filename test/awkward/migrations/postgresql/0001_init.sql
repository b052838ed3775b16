CREATE SCHEMA "other side";

CREATE TYPE "film rating" AS ENUM ('G', 'PG-13', 'Adults only');

CREATE TABLE "the film's" (
  "film id" INTEGER NOT NULL,
  "select" TEXT NOT NULL UNIQUE,
  "tí'tle?" TEXT NOT NULL,
  "$1" "film rating",
  "rate.%" DECIMAL(65, 30),
  "flags" BIGINT,
  "order" TIMESTAMPTZ(6),
  "words" tsvector GENERATED ALWAYS AS (to_tsvector('english', "tí'tle?")) STORED,
  PRIMARY KEY ("film id")
);

CREATE TABLE "other side"."Genre" (
  "name" TEXT NOT NULL,
  PRIMARY KEY ("name")
);

CREATE TABLE "other side"."Actor" (
  "id" UUID NOT NULL,
  "first" TEXT NOT NULL,
  "group" TEXT NOT NULL,
  PRIMARY KEY ("id")
);

CREATE TABLE "film_actor" (
  "actor id" UUID NOT NULL,
  "film id" INTEGER NOT NULL,
  "secret" BOOLEAN NOT NULL,
  PRIMARY KEY ("actor id", "film id")
);

CREATE TABLE "Copy" (
  "store" INTEGER NOT NULL,
  "number" INTEGER NOT NULL,
  "filmCode" TEXT NOT NULL,
  PRIMARY KEY ("store", "number")
);

CREATE TABLE "Rental" (
  "id" INTEGER NOT NULL,
  "store" INTEGER NOT NULL,
  "number" INTEGER NOT NULL,
  "amount" DECIMAL(65, 30) NOT NULL,
  "constructor" TEXT,
  PRIMARY KEY ("id")
);

CREATE INDEX "Rental_copy" ON "Rental" ("store", "number");

CREATE TABLE "_Sequel" (
  "A" INTEGER NOT NULL,
  "B" INTEGER NOT NULL,
  PRIMARY KEY ("A", "B")
);

CREATE TABLE "_FilmToGenre" (
  "A" INTEGER NOT NULL,
  "B" TEXT NOT NULL,
  PRIMARY KEY ("A", "B")
);
