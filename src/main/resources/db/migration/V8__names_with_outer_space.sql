-- Outer white space is no part of a user's name, but version 0.1 stored it. Such rows stay as they are, since its
-- replicas look them up that way. A sign-on finds them by this function, which trims what Text.trim does.
create function trim_name(name text) returns text language sql immutable parallel safe
    return regexp_replace(regexp_replace(name,
        E'^[\\t-\\r\\u001c- \\u0085\\u00a0\\u1680\\u2000-\\u200b\\u2028\\u2029\\u202f\\u205f\\u2060\\u3000\\ufeff]+', ''),
        E'[\\t-\\r\\u001c- \\u0085\\u00a0\\u1680\\u2000-\\u200b\\u2028\\u2029\\u202f\\u205f\\u2060\\u3000\\ufeff]+$', '');

create index user_by_trimmed_name on api_user (api_id, trim_name(name_key));
