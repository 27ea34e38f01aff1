package io.latchkey.token;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TokenValuesTest {

    @Test
    void valuesHaveTheirDocumentedShapes() {
        TokenValues values = new TokenValues();
        String prefixed = values.forAdministrator("acme").reveal();

        assertThat(values.forSignOn().reveal()).matches("[0-9a-f]{32}");
        assertThat(values.forAdministrator(null).reveal()).matches("[0-9A-Za-z]{20}");
        assertThat(prefixed).matches("acme_[0-9A-Za-z]{36}").endsWith(TokenValues.checksum(prefixed.substring(5, 35)));
    }

    @Test
    void theChecksumIsCrc32InBase62() {
        // The standard check value of CRC-32 is 0xCBF43926.
        assertThat(TokenValues.checksum("123456789")).isEqualTo("3jZRME");
    }
}
