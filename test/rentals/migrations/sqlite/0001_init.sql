CREATE TABLE language (language_id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE film (
  film_id INTEGER PRIMARY KEY,
  title VARCHAR(100) NOT NULL,
  rating TEXT,
  rental_rate DECIMAL(4, 2) NOT NULL,
  released_on DATETIME,
  language_id INTEGER NOT NULL,
  original_language_id INTEGER,
  deleted_at DATETIME
);
CREATE TABLE actor (actor_id BIGINT PRIMARY KEY, last_name TEXT NOT NULL);
CREATE TABLE film_actor (actor_id BIGINT, film_id INTEGER, last_update DATETIME, PRIMARY KEY (actor_id, film_id));
CREATE TABLE staff (
  staff_id INTEGER PRIMARY KEY,
  username TEXT NOT NULL,
  password TEXT NOT NULL,
  active BOOLEAN NOT NULL,
  reports_to INTEGER
);
CREATE TABLE review (film_id INTEGER, staff_id INTEGER, stars INTEGER NOT NULL, deleted_at DATETIME, PRIMARY KEY (film_id, staff_id));
CREATE TABLE subscription (id INTEGER PRIMARY KEY, made_in TEXT);
