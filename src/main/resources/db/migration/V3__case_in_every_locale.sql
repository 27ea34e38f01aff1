-- The upper case that the _uc filters compare. Plain upper() follows the database's locale: under C it leaves é alone,
-- and under a Turkish one it turns i into İ. ICU's root locale is the same everywhere. ß is kept to one letter, so
-- that _ in a pattern still matches it.
do $$
begin
    if exists (select from pg_collation where collname = 'und-x-icu') then
        create function fold_case(words text) returns text language sql immutable parallel safe
            return upper(replace(words, 'ß', 'ẞ') collate pg_catalog."und-x-icu");
    else
        raise warning 'This PostgreSQL was built without ICU, so the _uc filters follow the database''s locale';
        create function fold_case(words text) returns text language sql immutable parallel safe
            return upper(words);
    end if;
end $$;

-- token_by_name_prefix stays, because replicas of version 0.1 use it.
create index token_by_folded_name on token (api_id, fold_case(name) text_pattern_ops);
