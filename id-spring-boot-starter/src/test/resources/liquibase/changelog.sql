--liquibase formatted sql
--changeset flake:1
create table migrated as
select count(*) as id from information_schema.tables where table_name = 'FLAKE_LEASE';
