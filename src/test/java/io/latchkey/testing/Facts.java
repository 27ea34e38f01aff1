package io.latchkey.testing;

import io.latchkey.api.ApiCache;
import io.latchkey.api.ApiFacts;
import io.latchkey.token.TokenFacts;
import java.lang.reflect.Proxy;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** An API and a token as checks keep them, made from rows that a test writes. */
public final class Facts {
    /** Reads {@code orders/*}. */
    public static final long READER = 1;

    /** Does everything on {@code files/**}, and on {@code top} but not below it. */
    public static final long FILES = 2;

    private static final String ROLES = """
            [{"id": 1, "name": "Reader", "grants": [{"resource": "orders/*", "permissions": ["read"]}]},
             {"id": 2, "name": "Files", "grants": [
                {"resource": "files/**", "permissions": ["read", "insert", "update", "delete"]},
                {"resource": "top", "permissions": ["read", "insert", "update", "delete"]}]}]""";

    private Facts() {}

    public static ApiFacts api(Map<String, Object> columns) {
        var row = new HashMap<String, Object>(Map.of(
                "id",
                1L,
                "account",
                "acme",
                "name",
                "orders",
                "versions",
                List.of("v1"),
                "provider_type",
                "built-in",
                "provider_settings",
                "{}",
                "upstream_headers",
                "{}",
                "basic_enabled",
                true,
                "token_lifetime_seconds",
                60,
                "roles",
                ROLES));
        row.put("limits", "[]");
        row.put("issuers", "[]");
        row.putAll(columns);
        try {
            return ApiCache.read(resultSet(row));
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    public static TokenFacts token(Map<String, Object> columns) {
        var row = new HashMap<String, Object>(
                Map.of("id", 7L, "active", true, "role_ids", List.of(READER), "globals", "{}", "limits", "[]"));
        row.putAll(columns);
        try {
            return new TokenFacts(resultSet(row));
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    private static ResultSet resultSet(Map<String, Object> row) {
        return fake(ResultSet.class, (method, arguments) -> {
            Object value = row.get(arguments[0]);
            return switch (method) {
                case "getBoolean" -> Boolean.TRUE.equals(value);
                case "getArray" ->
                    fake(Array.class, (getArray, none) -> value == null ? new Object[0] : ((List<?>) value).toArray());
                default -> value instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : value;
            };
        });
    }

    private static <T> T fake(Class<T> type, BiFunction<String, Object[], Object> answers) {
        return type.cast(Proxy.newProxyInstance(
                Facts.class.getClassLoader(),
                new Class<?>[] {type},
                (self, method, arguments) -> answers.apply(method.getName(), arguments)));
    }
}
