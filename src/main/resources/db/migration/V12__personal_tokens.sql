alter table api
    add column personal_tokens_enabled       boolean not null default false,
    add column personal_max_lifetime_seconds integer not null default 7776000,
    add column personal_max_per_user         integer not null default 20;

create index token_personal on token (api_id, user_identifier, id) where source = 'personal';

-- A user's changes are copied to the user's tokens. A personal token outlives a password change. A token whose holder
-- chose its roles loses one with the user, and never gains one.
create or replace function follow_user() returns trigger language plpgsql set search_path from current as $$
declare
    gone         boolean := tg_op = 'DELETE' or (old.active and not new.active);
    new_password boolean := tg_op = 'UPDATE' and new.password_hash <> old.password_hash
        and current_setting('latchkey.same_password', true) is distinct from 'on';
begin
    if not exists (select from api where id = old.api_id) then
        return null;
    end if;
    if gone or new_password or new.name <> old.name then
        perform stop_sign_ons(old.api_id, old.name);
    end if;
    if gone or new_password then
        update token set active = false where user_id = old.id and active and (gone or source is distinct from 'personal');
    end if;
    if tg_op = 'UPDATE' and (new.name, new.role_ids, new.globals) <> (old.name, old.role_ids, old.globals) then
        perform pg_advisory_xact_lock(sign_on_lock(old.api_id));
        update token
        set user_identifier = new.name, globals = new.globals,
            role_ids = case when holder_role_ids is null then new.role_ids
                else array(select held from unnest(role_ids) as held where held = any (new.role_ids)) end,
            holder_role_ids = case when holder_role_ids is not null then new.role_ids end
        where user_id = old.id;
    end if;
    return null;
end $$;
