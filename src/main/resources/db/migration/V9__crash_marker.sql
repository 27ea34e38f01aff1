-- After a crash, PostgreSQL can give out transaction ids again that a replica's last poll took for finished. The
-- server's start time does not show such a crash, but recovery empties this table.
create unlogged table crash_marker (id uuid not null default gen_random_uuid());

insert into crash_marker default values;
