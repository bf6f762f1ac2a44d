-- Rows from the days of serial keys. A migration to uuid pads the old numbers, 7 and 42, with zeros.
insert into author (id, name)
select 1, 'Founder'
where not exists (select 1 from author where id = 1);

insert into post (id, author_id, title)
select cast(old.id as uuid), 1, old.title
from (values ('00000000-0000-0000-0000-000000000007', 'Hello, world'),
             ('00000000-0000-0000-0000-00000000002a', 'The last serial post')) as old (id, title)
where not exists (select 1 from post where post.id = cast(old.id as uuid));
