-- Fills the API bench/usage for bench/usage.sh. The n-th busiest token makes 1 + :peak / n requests an hour, times a
-- random factor. Every token has a user of its own, and is active on each of 30 days and in each of the last 24 hours.
set timezone = 'UTC';
set maintenance_work_mem = '1GB';
set work_mem = '256MB';
select setseed(0.5), id as api, date_trunc('hour', now()) as hour, date_trunc('day', now()) as today
from api where account = 'bench' and name = 'usage' \gset

-- Some expire soon, and some are disabled but still tried.
insert into token (api_id, hash, name, user_identifier, active, expiration, created_at, last_used_at)
select :api, sha256(n::text::bytea), 'token-' || n, 'user-' || n, n % 100 <> 0,
    case when n % 2 = 1 then now() + (1 + n % 365) * interval '1 day' end, now() - interval '1 year', now()
from generate_series(1, :tokens) as n
where not exists (select from token where api_id = :api);

create temporary table caller as
select id, user_identifier, active, 1 + :peak / row_number() over (order by random())::float8 as hourly
from token where api_id = :api;

create function pg_temp.counts(api bigint, since timestamptz, until timestamptz, step text, hours integer)
    returns table (at timestamptz, id bigint, user_identifier text, allowed bigint, limited bigint, refused bigint, retired bigint)
    language sql as $$
    select at, id, user_identifier, active::int * (total - total / 20 - total / 50), active::int * (total / 20),
        case when active then total / 50 else total end, (not active)::int * total
    from generate_series(since, until, ('1 ' || step)::interval) as at,
        lateral (select *, ceil(hourly * hours * (0.5 + random()))::bigint as total from caller where at is not null) as drawn
$$;

begin;
truncate usage_api, usage_caller, usage_recent;

-- Loading is several times quicker without the indexes.
select string_agg(pg_get_indexdef(indexrelid), ';') as create_indexes, 'drop index ' || string_agg(indexrelid::regclass::text, ',') as drop_indexes
from pg_index where indrelid = 'usage_caller'::regclass and not indisprimary \gset
select pg_get_constraintdef(oid) as primary_key from pg_constraint where conname = 'usage_caller_pkey' \gset
:drop_indexes;
alter table usage_caller drop constraint usage_caller_pkey;

create temporary table hourly as select * from pg_temp.counts(:api, :'hour'::timestamptz - interval '24 hours', :'hour'::timestamptz - interval '1 hour', 'hour', 1);

-- In order of time, as a server writes them. Yesterday's and today's rows agree with their hours.
create temporary view history as
select 'day' as step, * from pg_temp.counts(:api, :'today'::timestamptz - interval '30 days', :'today'::timestamptz - interval '2 days', 'day', 24)
union all
select 'day', date_trunc('day', at), id, user_identifier,
    sum(allowed)::bigint, sum(limited)::bigint, sum(refused)::bigint, sum(retired)::bigint
from hourly group by 2, 3, 4
union all
select 'hour', * from hourly;

insert into usage_caller (api_id, at, allowed, limited, refused, retired, kind, step, subject)
select :api, at, allowed, limited, refused, retired, kind, step, case kind when 'token' then id::text else user_identifier end
from history, lateral (select unnest(array ['token', 'user']) as kind where id is not null) as kinds;

alter table usage_caller add :primary_key;
:create_indexes;

insert into usage_recent (api_id, token_id, at, user_identifier, allowed, limited, refused, retired)
select :api, id, at, user_identifier, allowed, limited, refused, retired from pg_temp.counts(:api, :'hour', :'hour', 'hour', 1);

insert into usage_api (api_id, step, at, allowed, limited, refused)
select :api, step, at, total * 0.93, total * 0.05, total * 0.02
from (values ('minute', 2, 1 / 60.0), ('hour', 14, 1), ('day', 30, 24)) as steps (step, days, hours),
    generate_series(date_trunc(step, now() - days * interval '1 day'), now(), ('1 ' || step)::interval) as at,
    lateral (select sum(hourly) * hours as total from caller offset 0) as everyone;

-- Every user has used some part of a monthly quota.
update api set limits = '[{"name": "monthly", "requests": 100000, "per": "month", "shared": false}]' where id = :api;
insert into limit_count (window_end, key, api_id, taken, lent, lent_until, requests)
select extract(epoch from date_trunc('month', now()) + interval '1 month'), :api || ' monthly month user ' || user_identifier,
    :api, 100000 * random() ^ 4, 0, now(), 100000
from caller on conflict do nothing;
commit;

vacuum analyze token, limit_count, usage_api, usage_caller, usage_recent;
checkpoint;
