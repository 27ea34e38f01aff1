-- A definition's transaction sets this. Whatever happens without it was done "by hand": by an administrator, a token's
-- holder or direct SQL. A definition never undoes a revocation that was made by hand.
create function in_definition() returns boolean language sql stable
    return coalesce(current_setting('latchkey.definition', true) = 'on', false);

alter table api add column disabled_by_definition boolean not null default in_definition();
alter table api_role add column by_definition boolean not null default in_definition();
alter table named_filter add column by_definition boolean not null default in_definition();
alter table api_issuer add column by_definition boolean not null default in_definition();
alter table token
    add column by_definition          boolean not null default in_definition(),
    add column disabled_by_definition boolean not null default in_definition(),
    -- Whether its expiration was brought forward by hand.
    add column shortened_by_hand      boolean not null default false;
alter table api_user
    add column by_definition          boolean not null default in_definition(),
    add column disabled_by_definition boolean not null default in_definition(),
    -- The secret_version of the last password that a definition had. A higher one was set by hand.
    add column defined_version        bigint  not null default 0,
    -- A fingerprint of the passwordHash that a client gave.
    add column given_hash             text;

-- The APIs that a definition has been applied to. A row outlives its API, so that a deleted one stays deleted.
create table definition (
    account   text   not null,
    name      text   not null,
    api_id    bigint not null,
    -- Of the file that was last applied from LATCHKEY_DEFINITIONS.
    file_hash text,
    primary key (account, name)
);

-- What was deleted or replaced by hand. The key is a name or, for the kind "value", a token's hash in hex.
create table revoked (
    api_id bigint           not null references api on delete cascade,
    kind   text             not null,
    key    text collate "C" not null,
    primary key (api_id, kind, key)
);

create function note_who_switched() returns trigger language plpgsql set search_path from current as $$
begin
    new.disabled_by_definition := in_definition();
    return new;
end $$;

create trigger switched before update of active on api
    for each row when (new.active <> old.active) execute function note_who_switched();
create trigger switched before update of active on api_user
    for each row when (new.active <> old.active) execute function note_who_switched();
create trigger switched before update of active on token
    for each row when (new.active <> old.active and old.origin = 'admin') execute function note_who_switched();

create function note_who_shortened() returns trigger language plpgsql set search_path from current as $$
begin
    new.shortened_by_hand := not in_definition() and coalesce(new.expiration < coalesce(old.expiration, 'infinity'), false);
    return new;
end $$;

create trigger shortened before update of expiration on token for each row
    when (new.expiration is distinct from old.expiration and old.origin = 'admin') execute function note_who_shortened();

-- A user who was deleted and is made again by hand has been given a new password by hand.
create function note_user_made_again() returns trigger language plpgsql set search_path from current as $$
begin
    if exists (select from revoked where api_id = new.api_id and kind = 'user' and key = left(trim_name(new.name_key), 600)) then
        new.defined_version := -1;
    end if;
    return new;
end $$;

create trigger made_again before insert on api_user
    for each row when (new.defined_version = 0 and new.secret_version = 0) execute function note_user_made_again();

create function note_revoked(api bigint, kind text, key text) returns void language sql set search_path from current as $$
    insert into revoked select id, kind, left(key, 600) from api where id = note_revoked.api and key is not null
    on conflict do nothing;
$$;

-- Pruning what was disabled by hand counts too. Otherwise taking it out of the file and putting it back would enable it.
create function note_revoked_token() returns trigger language plpgsql set search_path from current as $$
begin
    if not in_definition() or not (old.active or old.disabled_by_definition) or old.shortened_by_hand then
        if tg_op = 'DELETE' or new.hash <> old.hash then
            perform note_revoked(old.api_id, 'value', encode(old.hash, 'hex'));
        end if;
        if tg_op = 'DELETE' and old.by_definition then
            perform note_revoked(old.api_id, 'token', old.name);
        end if;
    end if;
    return null;
end $$;

create trigger revoked after delete or update of hash on token
    for each row when (old.origin = 'admin') execute function note_revoked_token();

create function note_revoked_user() returns trigger language plpgsql set search_path from current as $$
begin
    if (tg_op = 'DELETE' or new.name_key <> old.name_key)
        and (not in_definition() or not (old.active or old.disabled_by_definition) or old.secret_version > old.defined_version) then
        perform note_revoked(old.api_id, 'user', trim_name(old.name_key));
    end if;
    return null;
end $$;

create trigger revoked after delete or update of name_key on api_user for each row execute function note_revoked_user();

create function note_revoked_issuer() returns trigger language plpgsql set search_path from current as $$
begin
    if not in_definition() and (tg_op = 'DELETE' or new.name <> old.name) then
        perform note_revoked(old.api_id, 'issuer', old.name);
    end if;
    return null;
end $$;

create trigger revoked after delete or update of name on api_issuer for each row execute function note_revoked_issuer();

-- A new hash of the same password keeps the fingerprint, so that sending the same passwordHash again changes nothing.
create function forget_given_hash() returns trigger language plpgsql set search_path from current as $$
begin
    new.given_hash := null;
    return new;
end $$;

create trigger given_hash before update of password_hash on api_user
    for each row when (new.password_hash <> old.password_hash and new.given_hash = old.given_hash
        and current_setting('latchkey.same_password', true) is distinct from 'on')
    execute function forget_given_hash();
