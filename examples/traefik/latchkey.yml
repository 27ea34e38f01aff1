# Guards /api/ with Latchkey's API default/orders, whose gatewayPrefix is /api.
# For Traefik 3. Of the rules that match, the longest wins.
http:
  routers:
    api:
      rule: PathPrefix(`/api/`)
      middlewares: [latchkey-check, drop-client-headers, no-upgrade]
      service: backend
    # Only WebSocket may upgrade: any other protocol would carry later requests past the check.
    api-websocket:
      rule: PathPrefix(`/api/`) && HeaderRegexp(`Upgrade`, `(?i)^websocket$`)
      middlewares: [latchkey-check, drop-client-headers, websocket-upgrade]
      service: backend
    # Sign-on and Latchkey's other @ endpoints.
    latchkey:
      rule: PathRegexp(`^/api/@\w+$`)
      middlewares: [latchkey-path]
      service: latchkey

  middlewares:
    latchkey-check:
      forwardAuth:
        address: http://127.0.0.1:8080/auth/default/orders/forward
        # With true, a client could name the method and path to be checked.
        trustForwardHeader: false
        # Leave authRequestHeaders unset: Latchkey must see every header to refuse look-alikes of these.
        authResponseHeaders: [X-Auth-User, X-Auth-Roles, X-Auth-Token-Id, X-Auth-Globals]
    # The credential, and headers from which a back end might take another path or address.
    drop-client-headers:
      headers:
        customRequestHeaders:
          Authorization: ""
          X-API-Key: ""
          X-Original-URL: ""
          X-Rewrite-URL: ""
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

  services:
    backend:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:3000
    latchkey:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:8080
