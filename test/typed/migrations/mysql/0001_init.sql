CREATE TABLE `Box` (`id` INTEGER PRIMARY KEY);
CREATE TABLE `Item` (
  `id` INTEGER PRIMARY KEY,
  `boxId` INTEGER,
  `qty` INTEGER,
  `kind` ENUM('SMALL', 'LARGE'),
  `token` VARCHAR(191),
  `meta` JSON,
  `at` DATETIME(3),
  `day` DATE,
  `single` DOUBLE,
  `mass` DOUBLE,
  `price` DECIMAL(50, 2),
  `cash` DECIMAL(65, 30),
  `code` VARCHAR(191) COLLATE utf8mb4_bin,
  `big` BIGINT,
  `the span` SMALLINT,
  `legacy` INTEGER
);
CREATE INDEX `Item_boxId_idx` ON `Item` (`boxId`);
