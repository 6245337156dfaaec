databaseChangeLog:
  - changeSet:
      id: branches
      author: bank
      changes:
        - sql: { sql: "create table branch (city varchar(40)); insert into branch values ('Oslo')" }
