package io.latchkey.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import io.smallrye.config.common.MapBackedConfigSource;
import java.util.Map;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.spi.ConfigSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsAsWrittenTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "latchkey.admin-password",
                "quarkus.datasource.password",
                "quarkus.datasource.jdbc.url",
                "quarkus.http.ssl.certificate.key-store-password",
                "quarkus.tls.key-store.p12.password"
            })
    void aSecretIsReadAsWrittenAndItsOldReadingIsKnown(String name) {
        Config config = variables(Map.of(name, "a$$b${other}", "other", "c"));

        assertThat(config.getValue(name, String.class)).isEqualTo("a$$b${other}");
        assertThat(SecretsAsWritten.expanded(config, name)).contains("a$bc");
    }

    @Test
    void aSecretThatIsNoExpressionHasNoOldReading() {
        Config config = variables(Map.of("latchkey.admin-password", "a${b"));

        assertThat(config.getValue("latchkey.admin-password", String.class)).isEqualTo("a${b");
        assertThat(SecretsAsWritten.expanded(config, "latchkey.admin-password")).isEmpty();
    }

    @Test
    void otherSettingsKeepTheirReferences() {
        Config config = variables(Map.of("latchkey.data-dir", "${home}/data", "home", "/srv"));

        assertThat(config.getValue("latchkey.data-dir", String.class)).isEqualTo("/srv/data");
    }

    @Test
    void aPropertiesFileMayReferToASecret() {
        Config config = config(new PropertiesConfigSource(
                Map.of("latchkey.admin-password", "${vault}", "vault", "kept", "quarkus.datasource.password", "a$$b"),
                "config/application.properties",
                100));

        assertThat(config.getValue("latchkey.admin-password", String.class)).isEqualTo("kept");
        assertThat(config.getValue("quarkus.datasource.password", String.class)).isEqualTo("a$$b");
    }

    private static Config variables(Map<String, String> values) {
        return config(new MapBackedConfigSource("variables", values) {});
    }

    private static Config config(ConfigSource source) {
        return new SmallRyeConfigBuilder()
                .addDefaultInterceptors()
                .withInterceptors(new SecretsAsWritten())
                .withSources(source)
                .build();
    }
}
