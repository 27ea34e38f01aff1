package io.latchkey.signon;

import io.latchkey.spi.Secret;
import io.latchkey.token.TokenKey;
import io.latchkey.wire.Text;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * Whom the throttle counts failures against, within one API. The keys are hashes, because people type passwords
 * into the name field.
 *
 * @param name the user name alone
 * @param nameAndAddress the user name from this address
 * @param address every name from this address
 */
record ThrottleKeys(long name, long nameAndAddress, long address) {

    static ThrottleKeys of(long apiId, String username, InetAddress from) {
        byte[] address = from.getAddress();
        // One subscriber has a whole IPv6 /64.
        String network = HexFormat.of().formatHex(address, 0, Math.min(address.length, 8));
        long name = key(apiId + ":" + Text.trim(Text.fold(username)));
        long place = key(apiId + "@" + network);
        return new ThrottleKeys(name, name ^ place, place);
    }

    private static long key(String text) {
        return ByteBuffer.wrap(TokenKey.hash(Secret.of(text))).getLong();
    }
}
