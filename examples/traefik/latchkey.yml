# Guards /api/ with Latchkey's API default/orders, whose gatewayPrefix is /api.
# For Traefik 3.6.7 or newer. Of the rules that match, the longest wins.
http:
  routers:
    api:
      rule: PathPrefix(`/api/`)
      middlewares: [drop-claimed-request, latchkey-check, drop-client-headers, no-upgrade]
      service: backend
    # Only WebSocket may upgrade: any other protocol would carry later requests past the check.
    api-websocket:
      rule: PathPrefix(`/api/`) && HeaderRegexp(`Upgrade`, `(?i)^websocket$`)
      middlewares: [drop-claimed-request, latchkey-check, drop-client-headers, websocket-upgrade]
      service: backend
    # Latchkey's own endpoints. Any other @ name is the back end's.
    latchkey:
      rule: PathRegexp(`^/api/@(authentication|login_info|heartbeat|license|whoami|introspect|revoke|token|keys|usage|portal|latchkey)(/|$)`)
      middlewares: [latchkey-path]
      service: latchkey
    # OAuth discovery, for this API alone. Set the API's publicUrl, from which clients learn where to sign on.
    latchkey-metadata:
      rule: PathRegexp(`^/\.well-known/oauth-(authorization-server|protected-resource)/api(/|$)`)
      middlewares: [latchkey-metadata-path]
      service: latchkey

  middlewares:
    # Must come before the check. A load balancer passes a client's copies on, and Traefik would have those checked.
    drop-claimed-request:
      headers:
        customRequestHeaders:
          X-Forwarded-Method: ""
          X-Forwarded-Uri: ""
    latchkey-check:
      forwardAuth:
        address: http://127.0.0.1:8080/auth/default/orders/forward
        # Keeps X-Forwarded-For, which the entry point accepts only from its trustedIPs.
        trustForwardHeader: true
        # Leave authRequestHeaders unset: Latchkey must see every header to refuse look-alikes of these.
        authResponseHeaders: [X-Auth-User, X-Auth-Roles, X-Auth-Token-Id, X-Auth-Globals]
    # The credential, and headers from which a back end might take another path or address.
    # If the API has a credentialHeader, name it in place of the first two.
    drop-client-headers:
      headers:
        customRequestHeaders:
          Authorization: ""
          X-API-Key: ""
          X-Original-URL: ""
          X-Rewrite-URL: ""
          X-Forwarded-Prefix: ""
          X-Real-IP: ""
          Forwarded: ""
    no-upgrade:
      headers:
        customRequestHeaders: { Upgrade: "" }
    websocket-upgrade:
      headers:
        customRequestHeaders: { Upgrade: websocket }
    latchkey-path:
      replacePathRegex:
        regex: ^/api/(.*)
        replacement: /rest/default/orders/v1/$1
    latchkey-metadata-path:
      replacePathRegex:
        regex: ^(/\.well-known/[a-z-]+)/api(.*)
        replacement: $1/rest/default/orders/v1$2

  services:
    backend:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:3000
    latchkey:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:8080
