package io.latchkey.signon;

import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Cidr;
import java.net.InetAddress;
import java.util.Map;

/** One way to read what a client sent. Both parts are in NFC. */
public record NameAndPassword(String name, Secret password) {
    AuthenticationRequest from(InetAddress address) {
        return new AuthenticationRequest(name, password, null, Map.of(), Cidr.format(address));
    }
}
