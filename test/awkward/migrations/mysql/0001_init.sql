CREATE TABLE `the film's` (
  `film id` INTEGER NOT NULL,
  `select` VARCHAR(191) NOT NULL UNIQUE,
  `tí'tle?` VARCHAR(191) NOT NULL,
  `$1` ENUM('G', 'PG-13', 'Adults only'),
  `rate.%` DECIMAL(65, 30),
  `flags` BIGINT,
  `order` DATETIME(6),
  PRIMARY KEY (`film id`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE TABLE `Genre` (
  `name` VARCHAR(191) NOT NULL,
  PRIMARY KEY (`name`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE TABLE `Actor` (
  `id` VARCHAR(191) NOT NULL,
  `first` VARCHAR(191) NOT NULL,
  `group` VARCHAR(191) NOT NULL,
  PRIMARY KEY (`id`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE TABLE `film_actor` (
  `actor id` VARCHAR(191) NOT NULL,
  `film id` INTEGER NOT NULL,
  `secret` BOOLEAN NOT NULL,
  PRIMARY KEY (`actor id`, `film id`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE TABLE `Copy` (
  `store` INTEGER NOT NULL,
  `number` INTEGER NOT NULL,
  `filmCode` VARCHAR(191) NOT NULL,
  PRIMARY KEY (`store`, `number`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE TABLE `Rental` (
  `id` INTEGER NOT NULL,
  `store` INTEGER NOT NULL,
  `number` INTEGER NOT NULL,
  `amount` DECIMAL(65, 30) NOT NULL,
  `constructor` VARCHAR(191),
  PRIMARY KEY (`id`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE INDEX `Rental_copy` ON `Rental` (`store`, `number`);

CREATE TABLE `_Sequel` (
  `A` INTEGER NOT NULL,
  `B` INTEGER NOT NULL,
  PRIMARY KEY (`A`, `B`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE TABLE `_FilmToGenre` (
  `A` INTEGER NOT NULL,
  `B` VARCHAR(191) NOT NULL,
  PRIMARY KEY (`A`, `B`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;
