-- What imports have brought into an API. A row outlives what it names, so that repeating an import does not bring
-- back a role, user or token that has since been deleted, renamed or rotated.
create table imported_item (
    api_id bigint not null references api on delete cascade,
    kind   text   not null check (kind in ('api', 'role', 'user', 'token')),
    -- A name, or for a token the SHA-256 of its value in hex.
    key    text   not null,
    primary key (api_id, kind, key)
);

create index user_to_wrap on api_user (id) where password_hash like '$lac-sha512$%';
