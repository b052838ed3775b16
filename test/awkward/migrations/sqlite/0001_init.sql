CREATE TABLE "the film's" (
  "film id" INTEGER NOT NULL,
  "select" TEXT NOT NULL UNIQUE,
  "tí'tle?" TEXT NOT NULL,
  "$1" TEXT,
  "rate.%" DECIMAL,
  "flags" BIGINT,
  "order" DATETIME,
  PRIMARY KEY ("film id")
);

CREATE TABLE "Genre" (
  "name" TEXT NOT NULL,
  PRIMARY KEY ("name")
);

CREATE TABLE "Actor" (
  "id" TEXT NOT NULL,
  "first" TEXT NOT NULL,
  "group" TEXT NOT NULL,
  PRIMARY KEY ("id")
);

CREATE TABLE "film_actor" (
  "actor id" TEXT NOT NULL,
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
  "amount" DECIMAL NOT NULL,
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
