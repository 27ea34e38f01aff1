package io.latchkey.admin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.latchkey.gate.Access;
import io.latchkey.gate.ChangesNoDecision;
import io.latchkey.input.Patchable;
import io.latchkey.item.Stored;
import io.latchkey.limit.AppliedLimit;
import io.latchkey.limit.LimitStatus;
import io.latchkey.limit.Limiter;
import io.latchkey.problem.Problem;
import io.latchkey.token.Rotation;
import io.latchkey.token.Token;
import io.latchkey.token.TokenService;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** An API's {@code tokens}. */
@Path("/admin/v1/apis/{account}/{api}/tokens")
@Access(Access.Rule.MANAGEMENT)
public class TokensResource extends ItemsResource<Long, Token> {
    /** A token together with its value, which is shown this once. It is empty for a token that was given by its hash. */
    @RegisterForReflection
    public record IssuedToken(String apikey, @JsonUnwrapped Token token) {
        IssuedToken(Token token) {
            this(token.apikey() == null ? "" : token.apikey().reveal(), token);
        }

        @Override
        public String toString() {
            return token.toString();
        }
    }

    /** Whose tokens to disable. */
    @RegisterForReflection
    public record TokenOwner(@Nullable String userIdentifier) implements Patchable<TokenOwner> {
        public static final TokenOwner DEFAULTS = new TokenOwner(null);
    }

    /** How many tokens were active until now. */
    @RegisterForReflection
    public record DisabledTokens(int disabled) {}

    private final TokenService tokens;
    private final Limiter limiter;

    TokensResource(TokenService tokens, Limiter limiter, Requests request, Replies reply) {
        super(tokens, TokensResource::id, request, reply);
        this.tokens = tokens;
        this.limiter = limiter;
    }

    @POST
    @ChangesNoDecision
    public RestResponse<IssuedToken> create(@BeanParam ApiPath api, Token token) {
        token.requireName();
        Stored<Token> stored = tokens.create(api.name(), token, request.actor());
        return reply.created(stored, new IssuedToken(stored.item()), tokens.keyOf(stored.item()));
    }

    @POST
    @Path("{key}/rotate")
    public RestResponse<IssuedToken> rotate(@BeanParam ApiPath api, @RestPath String key, Rotation rotation) {
        Stored<Token> stored = tokens.rotate(api.name(), id(key), rotation, request::checkIfMatch, request.actor());
        return reply.item(stored, new IssuedToken(stored.item()));
    }

    @GET
    @Path("{key}/limits")
    public RestResponse<ItemPage<LimitStatus>> limits(@BeanParam ApiPath api, @RestPath String key) {
        List<AppliedLimit> limits = tokens.limitsOf(api.name(), id(key));
        return reply.ok(new ItemPage<>(
                limits.isEmpty() ? List.of() : limiter.read(limits).join().statuses(), null));
    }

    @POST
    @Path("disable")
    public RestResponse<DisabledTokens> disableAll(@BeanParam ApiPath api, TokenOwner owner) {
        String user = requireNonNullElse(owner.userIdentifier(), "");
        return reply.ok(new DisabledTokens(tokens.disableAll(api.name(), user, request.actor())));
    }

    @Override
    int pageSize() {
        return 10;
    }

    /** The message leaves the segment out: someone may have put the token's value there. */
    private static long id(String segment) {
        if (!segment.matches("[0-9]{1,18}")) {
            throw Problem.notFound("There is no such token; a token's id is a number")
                    .exception();
        }
        return Long.parseLong(segment);
    }
}
