package io.latchkey.gate;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyLong;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.when;

import io.latchkey.api.ApiCache;
import io.latchkey.api.ApiFacts;
import io.latchkey.api.ApiName;
import io.latchkey.database.Freshness;
import io.latchkey.grant.Reach;
import io.latchkey.grant.ResourcePath;
import io.latchkey.limit.Allowance;
import io.latchkey.limit.Limiter;
import io.latchkey.problem.Problem;
import io.latchkey.signon.BasicTokens;
import io.latchkey.spi.Secret;
import io.latchkey.testing.Facts;
import io.latchkey.token.TokenCache;
import io.latchkey.token.TokenFacts;
import io.latchkey.token.TokenKey;
import io.latchkey.usage.Outcome;
import io.latchkey.usage.UsageCounter;
import io.latchkey.wire.Cidr;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.http.HttpServerRequest;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mockito.Answers;

/** The gate's decisions, with what it reads from the database replaced by maps. */
class GateTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final InetAddress OFFICE = Cidr.address("192.0.2.7");
    private static final Action READ_ORDERS = Action.of("GET", ResourcePath.parse("orders/7"));

    private final Freshness freshness = mock();
    private final ApiCache apis = mock();
    private final TokenCache tokens = mock();
    private final BasicTokens basic = mock();
    private final Limiter limiter = mock();
    private final UsageCounter usage = mock();
    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final Map<TokenKey, TokenFacts> stored = new HashMap<>();
    private final Gate gate = new Gate(
            freshness,
            apis,
            tokens,
            basic,
            mock(),
            limiter,
            new Outcomes(metrics, usage, mock(), mock(), Clock.fixed(NOW, ZoneOffset.UTC)),
            new Challenges(mock()),
            Clock.fixed(NOW, ZoneOffset.UTC));
    private ApiFacts api = Facts.api(Map.of());

    GateTest() {
        when(freshness.isCurrent(anyLong())).thenReturn(true);
        when(apis.find(any()))
                .thenAnswer(call -> completedFuture(
                        Optional.of(api).filter(known -> known.name().equals(call.getArgument(0)))));
        when(tokens.find(any()))
                .thenAnswer(call -> completedFuture(Optional.ofNullable(stored.get(call.<TokenKey>getArgument(0)))));
        store(Map.of());
    }

    static Stream<Object[]> tokens() {
        return Stream.of(
                new Object[] {Map.of(), 200},
                new Object[] {Map.of("active", false), 401},
                new Object[] {Map.of("expiration", NOW), 401},
                new Object[] {Map.of("expiration", NOW.plusMillis(1)), 200},
                new Object[] {Map.of("expiration", Instant.EPOCH.minusSeconds(1)), 401},
                new Object[] {Map.of("replaced_at", NOW), 401},
                new Object[] {Map.of("replaced_at", NOW.plusMillis(1)), 200},
                new Object[] {Map.of("allowed_addresses", List.of("192.0.2.0/24")), 200},
                new Object[] {Map.of("allowed_addresses", List.of("198.51.100.0/24")), 403},
                new Object[] {Map.of("allowed_addresses", List.of("misspelt")), 403},
                new Object[] {Map.of("role_ids", List.of()), 403},
                new Object[] {Map.of("role_ids", List.of(99L)), 403},
                new Object[] {Map.of("role_ids", List.of(Facts.FILES, Facts.READER)), 200});
    }

    @ParameterizedTest
    @MethodSource("tokens")
    void aTokenWorksWhileAllOfItsConditionsHold(Map<String, Object> columns, int status) {
        store(columns);

        assertThat(status(token("value"), READ_ORDERS)).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            GET,        orders/7,     ,          ,         200
            GET,        users,        ,          ,         403
            GET DELETE, orders/7,     ,          ,         403
            POST,       orders/7,     ,          ,         403
            PUT,        orders/7,     ,          ,         403
            get,        orders/7,     ,          ,         403
            GET,        orders/a%2Fb, ,          ,         403
            QUERY,      orders/7,     ,          ,         200
            QUERY,      orders/7,     ALL_BELOW, ,         403
            PROPFIND,   orders/7,     SELF,      ,         200
            PROPFIND,   orders/7,     CHILDREN,  ,         403
            PROPFIND,   orders/7,     ,          ,         403
            REPORT,     orders/7,     SELF,      ,         403
            MKCOL,      orders/7,     ,          ,         403
            MKCOL,      top,          ,          ,         200
            LOCK,       top,          ,          ,         403
            move,       top,          SELF,      files/b,  403
            COPY,       top,          SELF,      files/b,  403
            MOVE,       files/a,      ,          files/b,  200
            COPY,       files/a,      ,          top,      403
            COPY,       files/a,      ,          orders/7, 403
            GET,        files/a,      ,          users,    200
            TRACE,      files/a,      ,          ,         403
            connect,    files/a,      ,          ,         403
            'GET,PUT',  files/a,      ,          ,         403
            """)
    void everyMethodNeedsItsGrantAsFarAsItReaches(
            String methods, String path, Reach depth, String destination, int status) {
        store(Map.of("role_ids", List.of(Facts.READER, Facts.FILES)));
        var action = new Action(
                List.of(methods.split(" ", -1)),
                ResourcePath.ofRequest(path),
                depth,
                destination == null ? null : ResourcePath.ofRequest(destination));

        assertThat(status(token("value"), action)).isEqualTo(status);
        assertThat(outcomes()).isEqualTo(status == 200 ? List.of(1.0, 0.0, 0.0) : List.of(0.0, 1.0, 0.0));
    }

    @Test
    void theChallengeSaysWhatIsWrongOnlyToACallerWhoSentAToken() {
        assertThat(challenge(token("unknown"), READ_ORDERS))
                .isEqualTo("Bearer error=\"invalid_token\", Basic charset=\"UTF-8\"");
        assertThat(challenge(token("two words"), READ_ORDERS)).startsWith("Bearer error=\"invalid_token\"");
        assertThat(challenge(token("value"), Action.of("GET", ResourcePath.ROOT)))
                .isEqualTo("Bearer error=\"insufficient_scope\"");
        assertThat(challenge(new Credential.Unusable("nothing"), READ_ORDERS)).startsWith("Basic");
        assertThat(challenge(Credentials.token("value", Credential.Kind.URL), READ_ORDERS))
                .startsWith("Basic");
    }

    @Test
    void aTokenInTheUrlWorksOnlyWhereItIsTurnedOnAndNeverForAdministrators() {
        Credential inUrl = Credentials.token("value", Credential.Kind.URL);
        assertThat(status(inUrl, READ_ORDERS)).isEqualTo(401);
        api = Facts.api(Map.of("url_token_enabled", true));
        assertThat(status(inUrl, READ_ORDERS)).isEqualTo(200);
        api = Facts.api(Map.of("url_token_enabled", true, "account", "abl", "name", "admin"));
        assertThat(status(inUrl, READ_ORDERS)).isEqualTo(401);
    }

    @Test
    void basicSignsOnOnlyWhereItIsTurnedOnAndTheAddressIsKnown() {
        Credential ann = Credentials.basic("ann", "her password");
        assertThat(status(decide(new GateRequest(api, ann, null, READ_ORDERS)))).isEqualTo(403);
        api = Facts.api(Map.of("basic_enabled", false));
        assertThat(status(ann, READ_ORDERS)).isEqualTo(401);
        verifyNoInteractions(basic);

        api = Facts.api(Map.of());
        when(basic.token(any(), any(), any())).thenReturn(completedFuture(key()));
        assertThat(status(ann, READ_ORDERS)).isEqualTo(200);
    }

    @Test
    void basicThatLooksLikeAnUnknownTokenIsASignOnOnlyWhereSuchAUserCanExist() {
        assertThat(status(Credentials.basic("__token__", "value"), READ_ORDERS)).isEqualTo(200);
        assertThat(status(Credentials.basic("value", ""), READ_ORDERS)).isEqualTo(200);
        assertThat(status(Credentials.basic("__token__", "unknown"), READ_ORDERS))
                .isEqualTo(401);
        api = Facts.api(Map.of("provider_type", "javascript"));
        assertThat(status(Credentials.basic("value", ""), READ_ORDERS)).isEqualTo(200);
        verifyNoInteractions(basic);

        when(basic.token(any(), any(), any()))
                .thenReturn(CompletableFuture.failedFuture(Problem.throttled(1).exception()));
        assertThat(status(Credentials.basic("unknown", ""), READ_ORDERS)).isEqualTo(429);
        assertThat(status(Credentials.basic("value", "a password"), READ_ORDERS))
                .isEqualTo(429);
        assertThat(status(Credentials.basic("ann", "value"), READ_ORDERS)).isEqualTo(429);
        api = Facts.api(Map.of("has_token_user", true));
        assertThat(status(Credentials.basic("__token__", "unknown"), READ_ORDERS))
                .isEqualTo(429);
        assertThat(status(Credentials.basic("unknown", ""), READ_ORDERS)).isEqualTo(401);
    }

    @Test
    void aTokenLimitedToAddressesIsRefusedFromAnUnknownOne() {
        store(Map.of("allowed_addresses", List.of("192.0.2.0/24")));

        assertThat(status(gate.examine(new GateRequest(api, token("value"), null, Action.NONE))))
                .isEqualTo(403);
        assertThat(outcomes()).containsOnly(0.0);
    }

    @Test
    void whatCannotBeCheckedIsA503() {
        when(tokens.find(any())).thenReturn(CompletableFuture.failedFuture(new TimeoutException()));
        assertThat(status(token("value"), READ_ORDERS)).isEqualTo(503);
        assertThat(outcomes()).containsExactly(0.0, 0.0, 1.0);

        when(freshness.isCurrent(anyLong())).thenReturn(false);
        when(freshness.awaitCurrent(anyLong()))
                .thenReturn(completedFuture(false))
                .thenReturn(completedFuture(true));
        assertThatThrownBy(gate.findApi(api.name(), "v1")::join).hasMessageContaining("cannot confirm");
        assertThat(gate.findApi(api.name(), "v1").join()).isSameAs(api);
    }

    @Test
    void onlyAnAllowedRequestOnAResourceTakesFromALimitAndOneThatCannotIsA503() {
        store(Map.of("limits", "[{\"name\": \"a\", \"requests\": 5, \"per\": \"day\"}]"));
        CompletableFuture<Allowance> failed = CompletableFuture.failedFuture(new TimeoutException());
        when(limiter.take(any())).thenReturn(failed);
        when(limiter.read(any())).thenReturn(failed);

        assertThat(status(token("value"), READ_ORDERS)).isEqualTo(503);
        assertThat(status(Credentials.basic("__token__", "value"), READ_ORDERS)).isEqualTo(503);
        assertThat(status(token("value"), Action.NONE)).isEqualTo(200);
        assertThat(status(token("value"), Action.of("POST", ResourcePath.ROOT))).isEqualTo(403);
        assertThat(status(gate.examine(new GateRequest(api, token("value"), OFFICE, READ_ORDERS))))
                .isEqualTo(200);

        Allowance none = mock();
        when(none.refusal()).thenReturn(Problem.overLimit("used up"));
        when(limiter.take(any())).thenReturn(completedFuture(none));
        assertThat(status(token("value"), READ_ORDERS)).isEqualTo(429);
        assertThat(metrics.counter("latchkey.checks", "outcome", "limited").count())
                .isEqualTo(1);
    }

    @Test
    void onlyAListedPeerIsATrustedProxy() {
        var addresses = new ClientAddresses(Optional.of(List.of("10.0.0.0/8")));
        HttpServerRequest request = mock(Answers.RETURNS_DEEP_STUBS);
        when(request.connection().remoteAddress().hostAddress())
                .thenReturn("10.0.0.1")
                .thenReturn("192.0.2.1");

        assertThat(List.of(addresses.isFromTrustedProxy(request), addresses.isFromTrustedProxy(request)))
                .containsExactly(true, false);
    }

    @Test
    void anUnknownApiOrVersionIsNotFound() {
        assertThatThrownBy(gate.findApi(new ApiName("acme", "other"), null)::join)
                .hasMessageContaining("Project not found");
        assertThatThrownBy(gate.findApi(api.name(), "v2")::join).hasMessageContaining("no such version");
    }

    @Test
    void aStreamGoesOnOnlyWhileItsRequestWouldBeAllowedAndCountsNoMore() {
        when(basic.token(any(), any(), any())).thenReturn(completedFuture(key()));
        var opened = (Decision.Allowed)
                decide(new GateRequest(api, Credentials.basic("ann", "her password"), OFFICE, READ_ORDERS))
                        .join();
        assertThat(status(gate.mayContinue(opened, "v1"))).isEqualTo(200);

        Map.<Map<String, Object>, Integer>of(
                        Map.of("roles", "[]"),
                        403,
                        Map.of("basic_enabled", false),
                        401,
                        Map.of("id", 2L),
                        401,
                        Map.of("versions", List.of("v2")),
                        404)
                .forEach((change, status) -> {
                    api = Facts.api(change);
                    assertThat(status(gate.mayContinue(opened, "v1")))
                            .as("%s", change)
                            .isEqualTo(status);
                });
        assertThat(outcomes()).containsExactly(1.0, 0.0, 0.0);
    }

    @Test
    void aRefusalIsCountedForItsTokenOnlyIfThatIsKnown() {
        store(Map.of("active", false));
        status(token("value"), READ_ORDERS);
        status(token("unknown"), READ_ORDERS);

        verify(usage).count(1, stored.get(key()), Outcome.REFUSED, NOW.toEpochMilli());
        verify(usage).count(1, null, Outcome.REFUSED, NOW.toEpochMilli());
    }

    private CompletableFuture<Decision> decide(GateRequest request) {
        return gate.decide(request, new Arrival("GET", "/", null));
    }

    private void store(Map<String, Object> columns) {
        stored.put(key(), Facts.token(columns));
    }

    private TokenKey key() {
        return TokenKey.of(1, Secret.of("value"));
    }

    private static Credential token(String value) {
        return Credentials.token(value, Credential.Kind.HEADER);
    }

    private int status(Credential credential, Action action) {
        return status(decide(new GateRequest(api, credential, OFFICE, action)));
    }

    private static int status(CompletableFuture<Decision> decision) {
        return decision.join() instanceof Decision.Denied denied
                ? denied.problem().statusCode()
                : 200;
    }

    private String challenge(Credential credential, Action action) {
        return ((Decision.Denied)
                        decide(new GateRequest(api, credential, OFFICE, action)).join())
                .problem()
                .headers()
                .get(Problem.CHALLENGE);
    }

    private List<Double> outcomes() {
        return Stream.of("allowed", "refused", "unavailable")
                .map(outcome ->
                        metrics.counter("latchkey.checks", "outcome", outcome).count())
                .toList();
    }
}
