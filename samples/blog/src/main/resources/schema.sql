create table if not exists author (
    id bigint primary key,
    name varchar(255) not null
);

create table if not exists post (
    id uuid primary key,
    author_id bigint not null references author (id),
    title varchar(255) not null
);

create table if not exists comment (
    id uuid primary key,
    post_id uuid not null references post (id),
    body varchar(255) not null
);
