-- A replica maps a Basic name and password to a token without asking again, so a new name must end those tokens.
-- The user's next request signs on under the new name. Tokens from @authentication do not stand for a name, and stay.
create function end_basic_tokens() returns trigger language plpgsql set search_path from current as $$
begin
    perform stop_sign_ons(old.api_id, old.name);
    update token set active = false where user_id = old.id and origin = 'basic' and active;
    return null;
end $$;

create trigger feed_rename after update of name_key on api_user
    for each row when (new.name_key <> old.name_key) execute function end_basic_tokens();

alter table api_user enable always trigger feed_rename;
