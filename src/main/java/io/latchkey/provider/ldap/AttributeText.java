package io.latchkey.provider.ldap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.Entry;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;

/** Gives an attribute's values as text. Read as UTF-8, different binary values could become the same text. */
final class AttributeText {
    private static final Set<String> GUIDS = Set.of("objectguid", "ms-ds-consistencyguid", "msexchmailboxguid");
    private static final Set<String> SIDS = Set.of("objectsid", "sidhistory", "securityidentifier");
    private static final int GUID_BYTES = 16;
    private static final int SID_HEADER_BYTES = 8;

    private AttributeText() {}

    /** Empty if the entry lacks the attribute. */
    static List<String> values(Entry entry, String name) {
        Attribute attribute = entry.getAttribute(name);
        if (attribute == null) {
            return List.of();
        }
        return Arrays.stream(attribute.getValueByteArrays())
                .map(value -> of(attribute.getBaseName(), value))
                .toList();
    }

    /** A GUID or SID as Windows shows it, text as it is, and anything else in hexadecimal. */
    static String of(String attribute, byte[] value) {
        String name = attribute.toLowerCase(Locale.ROOT);
        if (GUIDS.contains(name) && value.length == GUID_BYTES) {
            return guid(value);
        }
        if (SIDS.contains(name) && isSid(value)) {
            return sid(value);
        }
        String text = new String(value, UTF_8);
        boolean isText = Arrays.equals(text.getBytes(UTF_8), value)
                && text.chars().allMatch(c -> c >= ' ' || c == '\t' || c == '\n' || c == '\r');
        return isText ? text : HexFormat.of().formatHex(value);
    }

    /** The first three groups are stored little-endian (MS-DTYP section 2.3.4). */
    private static String guid(byte[] value) {
        ByteBuffer bytes = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN);
        long high = (Integer.toUnsignedLong(bytes.getInt()) << 32)
                | (Short.toUnsignedLong(bytes.getShort()) << 16)
                | Short.toUnsignedLong(bytes.getShort());
        return new UUID(high, bytes.order(ByteOrder.BIG_ENDIAN).getLong()).toString();
    }

    private static boolean isSid(byte[] value) {
        return value.length >= SID_HEADER_BYTES
                && value[0] == 1
                && value.length == SID_HEADER_BYTES + value[1] * Integer.BYTES;
    }

    /** A revision, a count, a big-endian authority of six bytes, then little-endian parts (MS-DTYP section 2.4.2). */
    private static String sid(byte[] value) {
        ByteBuffer bytes = ByteBuffer.wrap(value);
        StringBuilder text = new StringBuilder("S-1-").append(bytes.getLong() & 0xFFFF_FFFF_FFFFL);
        bytes.order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            text.append('-').append(Integer.toUnsignedString(bytes.getInt()));
        }
        return text.toString();
    }
}
