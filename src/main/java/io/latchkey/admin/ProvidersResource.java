package io.latchkey.admin;

import io.latchkey.gate.Access;
import io.latchkey.provider.Providers;
import io.latchkey.query.Page;
import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.Setting;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Locale;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** {@code /admin/v1/providers}: the installed provider types, from which a client can build a settings form. */
@Path("/admin/v1/providers")
@Access(Access.Rule.SOME_MANAGEMENT)
public class ProvidersResource {
    @RegisterForReflection
    public record View(String type, String description, List<SettingView> settings, boolean extraSettings) {
        static View of(AuthenticationProvider provider) {
            return new View(
                    provider.type(),
                    provider.description(),
                    provider.settings().stream().map(SettingView::of).toList(),
                    provider.acceptsExtraSettings());
        }
    }

    @RegisterForReflection
    public record SettingView(
            String name,
            String label,
            String description,
            String kind,
            boolean required,
            boolean secret,
            @Nullable String defaultValue) {
        static SettingView of(Setting setting) {
            boolean secret = setting.kind() == Setting.Kind.SECRET;
            return new SettingView(
                    setting.name(),
                    setting.label(),
                    setting.description(),
                    setting.kind().name().toLowerCase(Locale.ROOT),
                    setting.required(),
                    secret,
                    secret ? null : setting.defaultValue());
        }
    }

    private final Providers providers;
    private final Replies reply;

    ProvidersResource(Providers providers, Replies reply) {
        this.providers = providers;
        this.reply = reply;
    }

    @GET
    public RestResponse<ItemPage<View>> list() {
        return reply.page(new Page<>(providers.all().stream().map(View::of).toList(), null));
    }
}
