-- Counts the changes of a row's secrets, so that an ETag can cover them without being derived from them.
-- Triggers do the counting, so that a user's own password change, an older replica and direct SQL all count.
alter table api add column secret_version bigint not null default 0;
alter table api_user add column secret_version bigint not null default 0;
alter table token add column secret_version bigint not null default 0;

create function count_secret_change() returns trigger language plpgsql set search_path from current as $$
begin
    new.secret_version := old.secret_version + 1;
    return new;
end $$;

create trigger secret_version before update of provider_settings on api
    for each row when (new.provider_settings <> old.provider_settings) execute function count_secret_change();

-- A new hash of the same password is no change.
create trigger secret_version before update of password_hash on api_user
    for each row when (new.password_hash <> old.password_hash
        and current_setting('latchkey.same_password', true) is distinct from 'on')
    execute function count_secret_change();

create trigger secret_version before update of hash on token
    for each row when (new.hash <> old.hash) execute function count_secret_change();
