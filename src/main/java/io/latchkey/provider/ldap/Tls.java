package io.latchkey.provider.ldap;

import io.latchkey.spi.InvalidSettingException;
import io.latchkey.wire.TrustedCertificates;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLSocketFactory;

/** Which certificates a directory may present. There is no setting that trusts them all. */
final class Tls {
    private Tls() {}

    /** Trusts these certificates alone or, if the text is empty, Java's default ones. */
    static SSLSocketFactory trusting(String pem) throws InvalidSettingException {
        if (pem.isEmpty()) {
            return (SSLSocketFactory) SSLSocketFactory.getDefault();
        }
        try {
            return TrustedCertificates.only(pem).getSocketFactory();
        } catch (CertificateException e) {
            throw new InvalidSettingException("caCertificate", TrustedCertificates.RULE);
        }
    }
}
