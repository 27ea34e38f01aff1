alter table api add column limits jsonb not null default '[]';
alter table api_role add column limits jsonb not null default '[]';
alter table token add column limits jsonb not null default '[]';

create or replace trigger feed after delete or update of
    id, api_id, hash, previous_hash, previous_until, origin, user_identifier, role_ids, globals, expiration, active,
    self_disable, allowed_addresses, limits
    on token for each row execute function feed_token();
alter table token enable always trigger feed;

-- One count for each limit, holder and window. It has no foreign keys, which would lock an API's row at each insert.
create table limit_count (
    -- In seconds since 1970. A lifetime ends at the largest bigint.
    window_end bigint           not null,
    key        text collate "C" not null,
    api_id     bigint           not null,
    token_id   bigint,
    -- All that replicas have taken and not returned, spent or not.
    taken      bigint           not null,
    -- The part of that which they may still return, and when the last of them should have reported again.
    lent       bigint           not null,
    lent_until timestamptz      not null,
    -- The limit's number at the latest exchange. It decides nothing, and shows who is near a quota.
    requests   bigint           not null,
    primary key (window_end, key)
) with (fillfactor = 80);

-- Each running replica's latest exchange, so that a repeat gets the same reply and changes nothing.
create table limit_exchange (
    replica uuid primary key,
    serial  bigint      not null default 0,
    reply   bigint[],
    at      timestamptz not null default now()
);

-- The fields of an ask are those of Ledger.Ask. The reply has three numbers for each, those of Ledger.Answer.
-- Plans are kept for the session, and one made while the table was empty would otherwise scan it for ever.
create function exchange_shares(sender uuid, sent_serial bigint, asks json) returns bigint[]
    language plpgsql set search_path from current set enable_seqscan = off as $$
declare
    latest     limit_exchange;
    ask        record;
    counted    limit_count;
    was_stored boolean;
    room       bigint;
    for_need   bigint;
    extra      bigint;
    others     bigint;
    mine       bigint;
    new_taken  bigint;
    new_until  timestamptz;
    answers    bigint[] := array_fill(0::bigint, array [3 * json_array_length(asks)]);
begin
    insert into limit_exchange (replica) values (sender) on conflict do nothing;
    select * into latest from limit_exchange where replica = sender for update;
    if latest.serial >= sent_serial then
        -- A lower number is a try that was held up on its way. Nobody waits for its reply.
        return latest.reply;
    end if;

    -- Every replica locks rows in this order, so two batches cannot deadlock.
    for ask in
        select * from rows from (json_to_recordset(asks) as (
            key text, api_id bigint, token_id bigint, requests bigint, window_end bigint, returned bigint,
            was_lent bigint, kept bigint, needed bigint, needed_are_spent boolean, spare bigint, report_millis bigint))
            with ordinality
        order by window_end, key collate "C", ordinality
    loop
        if ask.window_end < extract(epoch from clock_timestamp()) - 60 then
            -- The sender's clock is far behind, and the row may have been purged. It has to wait.
            answers[3 * ask.ordinality] := 1;
            continue;
        end if;
        loop
            select * into counted from limit_count where window_end = ask.window_end and key = ask.key for update;
            was_stored := found;
            new_taken := greatest(0, coalesce(counted.taken, 0) - ask.returned);
            room := greatest(0, ask.requests - new_taken);
            for_need := least(ask.needed, room);
            extra := least(ask.spare, (room - for_need) / 4);
            new_taken := new_taken + for_need + extra;
            others := greatest(0, coalesce(counted.lent, 0) - ask.was_lent);
            mine := ask.kept + extra + case when ask.needed_are_spent then 0 else for_need end;
            new_until := greatest(counted.lent_until,
                clock_timestamp() + case when mine > 0 then ask.report_millis else 0 end * interval '1 millisecond');

            exit when mine = 0 and (new_taken, others, ask.requests)
                = (coalesce(counted.taken, 0), coalesce(counted.lent, 0), coalesce(counted.requests, ask.requests));
            if was_stored then
                update limit_count
                set taken = new_taken, lent = others + mine, lent_until = new_until, requests = ask.requests
                where window_end = ask.window_end and key = ask.key;
                exit;
            end if;
            insert into limit_count
            values (ask.window_end, ask.key, ask.api_id, nullif(ask.token_id, 0), new_taken, others + mine, new_until,
                ask.requests)
            on conflict do nothing;
            -- Otherwise another replica has just made the row.
            exit when found;
        end loop;
        answers[3 * ask.ordinality - 2] := for_need + extra;
        answers[3 * ask.ordinality - 1] := room - for_need - extra;
        answers[3 * ask.ordinality] := (others > 0 and counted.lent_until > clock_timestamp())::int;
    end loop;

    update limit_exchange set serial = sent_serial, reply = answers, at = now() where replica = sender;
    return answers;
end $$;
