package io.latchkey.wire;

import io.latchkey.problem.Problem;
import io.netty.util.NetUtil;
import io.smallrye.common.net.CidrAddress;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A range of IP addresses. Parsing never asks DNS. */
public final class Cidr {
    private static final Pattern SYNTAX = Pattern.compile("([0-9a-fA-F:.]+)(?:/([0-9]{1,3}))?");

    private final CidrAddress range;

    private Cidr(CidrAddress range) {
        this.range = range;
    }

    /** Reads {@code 10.0.0.0/8}, {@code 2001:db8::/32} or a single address. */
    public static Cidr parse(String field, String text) {
        Matcher parts = SYNTAX.matcher(text.strip());
        InetAddress address = parts.matches() ? address(parts.group(1)) : null;
        if (address != null) {
            int bits = address.getAddress().length * 8;
            int prefix = parts.group(2) == null ? bits : Integer.parseInt(parts.group(2));
            if (prefix <= bits) {
                return new Cidr(CidrAddress.create(address, prefix));
            }
        }
        throw Problem.badInput(
                        field, "'" + Text.printable(text, 64) + "' is not an address or a range such as 10.0.0.0/8")
                .exception();
    }

    /** Reads an IP literal, or returns null. An IPv4-mapped address is its IPv4 address. */
    public static @Nullable InetAddress address(String literal) {
        byte[] bytes = NetUtil.createByteArrayFromIpAddressString(literal);
        try {
            return bytes == null ? null : InetAddress.getByAddress(bytes);
        } catch (UnknownHostException e) {
            return null;
        }
    }

    public static String format(InetAddress address) {
        return NetUtil.toAddressString(address);
    }

    public static boolean anyContains(List<Cidr> ranges, InetAddress address) {
        for (Cidr cidr : ranges) {
            if (cidr.range.matches(address)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String toString() {
        return format(range.getNetworkAddress()) + "/" + range.getNetmaskBits();
    }
}
