-- These tables have no foreign keys, so that counts outlive their tokens. A step is minute, hour or day.
create table usage_api (
    api_id  bigint      not null,
    step    text        not null,
    at      timestamptz not null,
    allowed bigint      not null,
    limited bigint      not null,
    refused bigint      not null,
    primary key (api_id, step, at)
) with (fillfactor = 80);

create index usage_api_to_purge on usage_api (step, at);

-- Each token's counts of the running hour. Replicas write here every few seconds, so no count is in an index.
create table usage_recent (
    api_id          bigint           not null,
    token_id        bigint           not null,
    at              timestamptz      not null,
    -- Empty for a token without one.
    user_identifier text collate "C" not null,
    allowed         bigint           not null,
    limited         bigint           not null,
    refused         bigint           not null,
    -- Those of the refused whose token was disabled or expired.
    retired         bigint           not null,
    primary key (api_id, token_id, at, user_identifier)
) with (fillfactor = 60);

create index usage_recent_by_user on usage_recent (api_id, user_identifier);

-- The counts of past hours, by hour and by day. The subject is a token's id or a user identifier.
create table usage_caller (
    api_id  bigint           not null,
    at      timestamptz      not null,
    allowed bigint           not null,
    limited bigint           not null,
    refused bigint           not null,
    retired bigint           not null,
    kind    text collate "C" not null,
    step    text collate "C" not null,
    subject text collate "C" not null,
    primary key (api_id, kind, step, subject, at)
);

create index usage_busiest on usage_caller (step, at, api_id, kind, (allowed + limited + refused));
create index usage_retired on usage_caller (api_id, at) where retired > 0 and kind = 'token' and step = 'day';

-- The number of each running replica's latest write, so that a repeat of it changes nothing.
create table usage_writer (
    replica uuid primary key,
    serial  bigint      not null,
    at      timestamptz not null default now()
);

-- The arrays are the columns of one list. A token id of 0 marks a minute of a whole API; any other, an hour of a token.
create function add_usage(sender uuid, sent_serial bigint, api_ids bigint[], token_ids bigint[], seconds bigint[],
    users text[], alloweds bigint[], limiteds bigint[], refuseds bigint[], retireds bigint[]) returns void
    language plpgsql set search_path from current as $$
begin
    insert into usage_writer as stored (replica, serial) values (sender, sent_serial)
    on conflict (replica) do update set serial = sent_serial, at = now() where stored.serial < sent_serial;
    if not found then
        return;
    end if;

    -- Every replica locks rows in this order, so two writes cannot deadlock.
    insert into usage_recent as stored
    select api_id, token_id, to_timestamp(epoch), name, sum(allowed), sum(limited), sum(refused), sum(retired)
    from unnest(api_ids, token_ids, seconds, users, alloweds, limiteds, refuseds, retireds)
        as sent (api_id, token_id, epoch, name, allowed, limited, refused, retired)
    where token_id <> 0
    group by 1, 2, 3, 4 order by 1, 2, 3, 4
    on conflict (api_id, token_id, at, user_identifier) do update
        set allowed = stored.allowed + excluded.allowed, limited = stored.limited + excluded.limited,
            refused = stored.refused + excluded.refused, retired = stored.retired + excluded.retired;

    insert into usage_api as stored
    select api_id, step, date_trunc(step, to_timestamp(epoch), 'UTC'), sum(allowed), sum(limited), sum(refused)
    from unnest(api_ids, token_ids, seconds, alloweds, limiteds, refuseds)
            as sent (api_id, token_id, epoch, allowed, limited, refused),
        unnest(array ['minute', 'hour', 'day']) as step
    where token_id = 0
    group by 1, 2, 3 order by 1, 2, 3
    on conflict (api_id, step, at) do update
        set allowed = stored.allowed + excluded.allowed, limited = stored.limited + excluded.limited,
            refused = stored.refused + excluded.refused;
end $$;

-- Moves some rows of past hours out of usage_recent, and returns how many. One replica at a time does this.
create function file_usage(most integer) returns bigint language sql set search_path from current as $$
    with moved as (
        delete from usage_recent where ctid = any (array(
            select ctid from usage_recent
            where at < date_trunc('hour', now(), 'UTC') and (select pg_try_advisory_xact_lock(hashtext('latchkey usage')))
            limit most for update skip locked))
        returning *),
    filed as (
        insert into usage_caller as stored
        select api_id, date_trunc(step, at, 'UTC'), sum(allowed), sum(limited), sum(refused), sum(retired), kind, step, subject
        from moved, unnest(array ['hour', 'day']) as step,
            lateral (values ('token', token_id::text), ('user', user_identifier)) as caller (kind, subject)
        where subject <> ''
        group by 1, 2, kind, step, subject
        on conflict (api_id, kind, step, subject, at) do update
            set allowed = stored.allowed + excluded.allowed, limited = stored.limited + excluded.limited,
                refused = stored.refused + excluded.refused, retired = stored.retired + excluded.retired)
    select count(*) from moved
$$;
