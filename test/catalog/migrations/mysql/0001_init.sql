CREATE TABLE `Maker` (
  `id` VARCHAR(191) NOT NULL PRIMARY KEY,
  `name` VARCHAR(191) NOT NULL,
  `tenant` INTEGER,
  `parentId` VARCHAR(191) REFERENCES `Maker` (`id`) ON DELETE SET NULL
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE TABLE `products` (
  `id` BIGINT NOT NULL PRIMARY KEY,
  `product_name` VARCHAR(191) NOT NULL,
  `blurb` VARCHAR(191),
  `grade` ENUM('LOW', 'MEDIUM', 'HIGH'),
  `inStock` BOOLEAN,
  `weight` DOUBLE,
  `price` DECIMAL(65, 30),
  `flags` INTEGER,
  `shelf` INTEGER,
  `meta` JSON,
  `token` LONGBLOB,
  `madeOn` DATE,
  `opensAt` TIME(3),
  `seenAt` DATETIME(6),
  `nameLength` INTEGER GENERATED ALWAYS AS (char_length(`product_name`)) STORED,
  `seenHour` INTEGER GENERATED ALWAYS AS (HOUR(`seenAt`)) STORED,
  `makerId` VARCHAR(191) REFERENCES `Maker` (`id`) ON DELETE SET NULL,
  FULLTEXT INDEX `products_text_idx` (`product_name`, `blurb`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE INDEX `products_nameLength_id_idx` ON `products` (`nameLength`, `id`);

CREATE TABLE `Stock` (
  `productId` BIGINT NOT NULL REFERENCES `products` (`id`) ON DELETE CASCADE,
  `site` VARCHAR(191) NOT NULL,
  `units` INTEGER NOT NULL,
  PRIMARY KEY (`productId`, `site`)
) DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci;

CREATE VIEW `ProductStats` AS
SELECT `id` AS `productId`, (SELECT COUNT(*) FROM `Stock` WHERE `productId` = `products`.`id`) AS `sites`
FROM `products`;
