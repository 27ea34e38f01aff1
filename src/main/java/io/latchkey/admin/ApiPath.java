package io.latchkey.admin;

import io.latchkey.api.ApiName;
import org.jboss.resteasy.reactive.RestPath;

/** The two segments of a management URL that name an API. */
public record ApiPath(@RestPath String account, @RestPath String api) {
    ApiName name() {
        return new ApiName(account, api);
    }
}
