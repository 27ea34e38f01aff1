package io.latchkey.apiconfig;

import static io.latchkey.input.ValidText.Kind.LINE;
import static io.latchkey.input.ValidText.Kind.SHORT;
import static io.latchkey.input.ValidText.Kind.URL;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import io.latchkey.api.ApiEntity;
import io.latchkey.api.ApiName;
import io.latchkey.input.Checks;
import io.latchkey.input.Patchable;
import io.latchkey.input.ReadOnly;
import io.latchkey.input.ValidText;
import io.latchkey.limit.Limit;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An API, as administrators read and write it. */
@RegisterForReflection
public record Api(
        @NotEmpty @Pattern(regexp = Api.PART, message = Api.PART_RULE)
        String account,

        @NotEmpty @Pattern(regexp = Api.PART, message = Api.PART_RULE)
        String name,

        @ValidText(LINE) @Nullable String title,

        @NotEmpty(message = "must have at least one entry") @Size(max = 100)
        List<@NotEmpty @Pattern(regexp = Api.PART, message = Api.PART_RULE) String> versions,

        boolean active,
        ProviderChoice provider,
        boolean basicEnabled,
        @ValidText(SHORT) @Nullable String realm,
        boolean urlTokenEnabled,
        @Positive int tokenLifetimeSeconds,

        @Pattern(regexp = Api.PREFIX, message = Api.PREFIX_RULE) @Nullable
        String tokenPrefix,

        @ValidText(URL) @Nullable String upstream,
        @ValidText(URL) @Nullable String gatewayPrefix,
        @Size(max = 100) List<String> corsOrigins,
        @Nullable String credentialHeader,

        @Size(max = 20) @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        Map<String, String> upstreamHeaders,

        @ReadOnly List<String> upstreamHeaderNames,
        @Size(max = Limit.MAX_LIMITS) List<Limit> limits,
        @ValidText(URL) @Nullable String publicUrl,
        @Valid PersonalTokens personalTokens)
        implements Patchable<Api> {

    public static final Api DEFAULTS = of(new ApiEntity(), ProviderChoice.DEFAULTS);

    static final String PART = "(?!\\.+$)[\\w.-]{0," + ApiName.MAX_PART + "}";
    static final String PART_RULE = ApiName.PART_RULE;
    static final String PREFIX = "[\\w-]{0," + ApiName.MAX_PART + "}";
    static final String PREFIX_RULE = "must be at most " + ApiName.MAX_PART + " letters, digits, _ and -";

    /** A new API with the defaults. */
    public static Api named(ApiName name) {
        return DEFAULTS.with("account", name.account()).with("name", name.name());
    }

    public ApiName apiName() {
        return new ApiName(account, name);
    }

    static Api of(ApiEntity row, ProviderChoice provider) {
        return new Api(
                row.account,
                row.name,
                row.title,
                row.versions,
                row.active,
                provider,
                row.basicEnabled,
                row.realm,
                row.urlTokenEnabled,
                row.tokenLifetimeSeconds,
                row.tokenPrefix,
                row.upstream,
                row.gatewayPrefix,
                row.corsOrigins,
                row.credentialHeader,
                row.upstreamHeaders,
                row.upstreamHeaders.keySet().stream().sorted().toList(),
                row.limits,
                row.publicUrl,
                PersonalTokens.of(row));
    }

    /** For someone who may read a part of the API, but not its settings. */
    Api withoutAddresses() {
        return with("provider", new ProviderChoice(provider.type(), Map.of(), Set.of()))
                .with("upstream", null)
                .with("gatewayPrefix", null)
                .with("upstreamHeaderNames", List.of());
    }

    @Override
    public Api baseFor(JsonNode patch) {
        ApiHeaders.requireSentAgain(patch, upstream, upstreamHeaders.keySet());
        return this;
    }

    /** The upstream's headers are secret. */
    @Override
    public String toString() {
        return "Api[" + apiName() + "]";
    }

    /** Copies everything but the provider. */
    void copyTo(ApiEntity row) {
        row.account = account;
        row.name = name;
        row.title = Checks.emptyAsNull(title);
        row.versions = versions.stream().distinct().toList();
        row.active = active;
        row.basicEnabled = basicEnabled;
        row.realm = Checks.emptyAsNull(realm);
        row.urlTokenEnabled = urlTokenEnabled;
        row.tokenLifetimeSeconds = tokenLifetimeSeconds;
        row.tokenPrefix = Checks.emptyAsNull(tokenPrefix);
        row.upstream = ApiUrls.upstream(Checks.emptyAsNull(upstream));
        row.gatewayPrefix = ApiUrls.gatewayPrefix(Checks.emptyAsNull(gatewayPrefix));
        row.corsOrigins = Checks.each("corsOrigins", corsOrigins, ApiUrls::origin);
        row.credentialHeader = ApiHeaders.credentialHeader(Checks.emptyAsNull(credentialHeader));
        row.upstreamHeaders = ApiHeaders.upstreamHeaders(upstreamHeaders);
        row.limits = Limit.check(limits);
        row.publicUrl = ApiUrls.publicUrl(Checks.emptyAsNull(publicUrl));
        personalTokens.copyTo(row);
    }
}
