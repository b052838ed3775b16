CREATE TABLE `Person` (`email` VARCHAR(191) COLLATE utf8mb4_unicode_ci NOT NULL PRIMARY KEY, `name` VARCHAR(191) NOT NULL, `badge` INTEGER UNIQUE);

CREATE TABLE `Note` (
  `id` INTEGER NOT NULL PRIMARY KEY,
  `authorEmail` VARCHAR(191) COLLATE utf8mb4_unicode_ci NOT NULL,
  `words` INTEGER NOT NULL,
  `label` VARCHAR(191),
  `city` VARCHAR(191) COLLATE utf8mb4_turkish_ci,
  `code` CHAR(10),
  `meta` JSON
);

CREATE INDEX `Note_authorEmail` ON `Note` (`authorEmail`);

CREATE TABLE `Scan` (`id` INTEGER NOT NULL PRIMARY KEY, `badge` INTEGER);

CREATE TABLE `Club` (`name` VARCHAR(191) COLLATE utf8mb4_unicode_ci NOT NULL PRIMARY KEY);

CREATE TABLE `Seat` (`id` INTEGER NOT NULL PRIMARY KEY, `email` VARCHAR(191) COLLATE utf8mb4_unicode_ci NOT NULL, `clubName` VARCHAR(191) COLLATE utf8mb4_unicode_ci NOT NULL);

CREATE TABLE `Run` (`at` DATETIME(6) NOT NULL PRIMARY KEY);

CREATE TABLE `Lap` (`id` INTEGER NOT NULL PRIMARY KEY, `runAt` DATETIME(6) NOT NULL);
