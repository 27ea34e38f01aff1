alter table api
    add column credential_header text,
    -- Name to value. The values are secrets.
    add column upstream_headers  jsonb not null default '{}';

create trigger secret_version_headers before update of upstream_headers on api for each row
    when (new.upstream_headers <> old.upstream_headers) execute function count_secret_change();

-- The Basic user name __token__ announces a token, unless the API has a user of that name. Replicas cache whether it has.
create function feed_token_user() returns trigger language plpgsql set search_path from current as $$
begin
    insert into change_feed (kind, api_id, subject)
    select 'api', id, account || '/' || name from api where id = new.api_id;
    return null;
end $$;

create trigger feed_token_user after insert or update of api_id, name_key on api_user
    for each row when (new.name_key = '__token__') execute function feed_token_user();

alter table api_user enable always trigger feed_token_user;
