package io.latchkey.usage;

import io.latchkey.database.Sql;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Finds what needs an operator's {@link Attention}. */
@ApplicationScoped
public class AttentionFinder {
    private static final int MOST = 5;
    private static final String TOKEN = "select id, name, user_identifier, active, expiration, last_used_at, ";
    private static final String LONG_LIVED = "api_id = ? and active and (origin = 'admin' or source = 'personal')";

    private static final String EXPIRING = TOKEN + "0 as tries from token where " + LONG_LIVED
            + " and expiration between now() and now() + interval '14 days' order by expiration, id limit " + MOST;

    private static final String UNUSED = TOKEN + "0 as tries from token where " + LONG_LIVED + """
             and (expiration is null or expiration > now())
            and coalesce(last_used_at, created_at) < now() - interval '90 days'
            order by coalesce(last_used_at, created_at), id limit\s""" + MOST;

    private static final String RETIRED = TOKEN + """
            tries from token join (
                select id, sum(retired) as tries from (
                    select subject::bigint as id, retired from usage_caller
                    where api_id = ? and retired > 0 and kind = 'token' and step = 'day' and at > now() - interval '7 days'
                    union all
                    select token_id, retired from usage_recent where api_id = ? and retired > 0) as counts
                group by id) as tried using (id)
            where not active or expiration <= now()
            order by tries desc, id limit\s""" + MOST;

    // A count's key is "<API id> <limit> <period> <owner>", as AppliedLimit writes it. A count whose limit has since
    // been changed or removed is left out.
    private static final String NEAR_QUOTA = """
            select near.*, token.name from (
                select api_id, token_id, requests, taken, split_part(key, ' ', 2) as limit_name, split_part(key, ' ', 3) as per,
                    case when split_part(key, ' ', 4) = 'user' then substring(key from '^(?:[^ ]* ){4}(.*)$') end as user_identifier
                from limit_count
                where window_end = any (array [
                        extract(epoch from date_trunc('day', now()) + interval '1 day')::bigint,
                        extract(epoch from date_trunc('month', now()) + interval '1 month')::bigint,
                        9223372036854775807])
                    and key >= ? and key < ? and requests > 0 and taken * 5 >= requests * 4
                order by taken::float8 / requests desc, key limit 200) as near
            left join token on token.id = near.token_id,
            jsonb_build_array(jsonb_build_object('name', limit_name, 'per', per, 'requests', requests)) as definition
            where per in ('day', 'month', 'lifetime') and (near.token_id is null or token.active)
                and (token.limits @> definition
                    or exists (select from api where id = near.api_id and limits @> definition)
                    or exists (select from api_role where api_id = near.api_id and limits @> definition))
            order by taken::float8 / requests desc, limit_name limit\s""" + MOST;

    private final Sql sql;

    AttentionFinder(Sql sql) {
        this.sql = sql;
    }

    @Transactional
    public Attention find(long apiId) {
        return new Attention(
                sql.list(EXPIRING, AttentionFinder::token, apiId),
                sql.list(RETIRED, AttentionFinder::token, apiId, apiId),
                sql.list(NEAR_QUOTA, AttentionFinder::quota, apiId + " ", apiId + "!"),
                sql.list(UNUSED, AttentionFinder::token, apiId));
    }

    private static Attention.TokenNote token(ResultSet row) throws SQLException {
        return new Attention.TokenNote(
                row.getLong("id"),
                row.getString("name"),
                row.getString("user_identifier"),
                row.getBoolean("active"),
                Sql.instant(row, "expiration"),
                Sql.instant(row, "last_used_at"),
                row.getLong("tries"));
    }

    private static Attention.QuotaNote quota(ResultSet row) throws SQLException {
        return new Attention.QuotaNote(
                row.getObject("token_id", Long.class),
                row.getString("name"),
                row.getString("user_identifier"),
                row.getString("limit_name"),
                row.getString("per"),
                row.getLong("requests"),
                row.getLong("taken"));
    }
}
