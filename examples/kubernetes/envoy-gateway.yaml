# Guards /api/ with Latchkey's API default/orders, whose gatewayPrefix is /api.
# For Envoy Gateway 1.8 or newer, with latchkey-routes.yaml. It has not been run in a cluster.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: orders
  namespace: orders
spec:
  parentRefs: [{ name: api }]
  rules:
    - matches: [{ path: { type: PathPrefix, value: /api } }]
      backendRefs: [{ name: orders, port: 3000 }]
      # No limit on a whole reply, which would cut streams.
      timeouts: { request: 0s }
      filters:
        # The credential, and headers from which a back end might take another path or address.
        # If the API has a credentialHeader, name it in place of the first two.
        - type: RequestHeaderModifier
          requestHeaderModifier:
            remove: [Authorization, X-API-Key, X-Original-URL, X-Rewrite-URL, X-Forwarded-Prefix, X-Real-IP, Forwarded]
        # The check can add headers only to the request, so these copy them to the reply. An empty one is left out.
        - type: ResponseHeaderModifier
          responseHeaderModifier:
            set:
              - { name: RateLimit-Policy, value: "%REQ(RateLimit-Policy)%" }
              - { name: RateLimit, value: "%REQ(RateLimit)%" }
              - { name: X-RateLimit-Limit, value: "%REQ(X-RateLimit-Limit)%" }
              - { name: X-RateLimit-Remaining, value: "%REQ(X-RateLimit-Remaining)%" }
              - { name: X-RateLimit-Reset, value: "%REQ(X-RateLimit-Reset)%" }
              - { name: Retry-After, value: "%REQ(Retry-After)%" }
              - { name: Access-Control-Allow-Origin, value: "%REQ(Access-Control-Allow-Origin)%" }
              - { name: Access-Control-Expose-Headers, value: "%REQ(Access-Control-Expose-Headers)%" }
            add: [{ name: Vary, value: Origin }]
            remove: [Access-Control-Allow-Credentials]
---
apiVersion: gateway.envoyproxy.io/v1alpha1
kind: SecurityPolicy
metadata:
  name: orders
  namespace: orders
spec:
  targetRefs: [{ group: gateway.networking.k8s.io, kind: HTTPRoute, name: orders }]
  extAuth:
    failOpen: false
    statusOnError: 503
    # The check gets no other header. If the API has a credentialHeader, add it.
    headersToExtAuth:
      - Authorization
      - X-API-Key
      - X-Forwarded-For
      - Origin
      - Access-Control-Request-Method
      - Access-Control-Request-Headers
      - X-HTTP-Method-Override
      - X-HTTP-Method
      - X-Method-Override
      - Upgrade
      - Sec-WebSocket-Key
      - Destination
      - Depth
    http:
      backendRefs: [{ name: latchkey, namespace: latchkey, port: 8080 }]
      path: /auth/default/orders/envoy
      headersToBackend:
        - X-Auth-User
        - X-Auth-Roles
        - X-Auth-Token-Id
        - X-Auth-Globals
        - RateLimit-Policy
        - RateLimit
        - X-RateLimit-Limit
        - X-RateLimit-Remaining
        - X-RateLimit-Reset
        - Retry-After
        - Access-Control-Allow-Origin
        - Access-Control-Expose-Headers
---
apiVersion: gateway.envoyproxy.io/v1alpha1
kind: ClientTrafficPolicy
metadata:
  name: api
  namespace: orders
spec:
  targetRefs: [{ group: gateway.networking.k8s.io, kind: Gateway, name: api }]
  # Leave clientIPDetection unset. Envoy then appends its peer to X-Forwarded-For, which Latchkey relies on.
  # By default /a%2Fb is redirected to /a/b, and /a//b is merged.
  path:
    escapedSlashesAction: KeepUnchanged
    disableMergeSlashes: true
  headers:
    withUnderscoresAction: DropHeader
    earlyRequestHeaders:
      removeOnMatch:
        # The check never sees X_Auth_User or X.Auth.User, which many back ends read as X-Auth-User.
        - { type: RegularExpression, value: "x.*[^a-z0-9-].*" }
        # A client's copies of what the route puts in the reply.
        - { type: RegularExpression, value: "(x-)?ratelimit.*|retry-after|access-control-(allow|expose)-.*" }
