# The provider that istio.yaml names. Merge it into the Helm values of istiod, or into an IstioOperator's spec.
# It has not been run in a cluster.
meshConfig:
  # The default. The stricter settings merge or decode slashes.
  pathNormalization: { normalization: BASE }
  extensionProviders:
    - name: latchkey-orders
      envoyExtAuthzHttp:
        service: latchkey.latchkey.svc.cluster.local
        port: 8080
        pathPrefix: /auth/default/orders/envoy
        timeout: 10s
        failOpen: false
        statusOnError: "503"
        # The check gets no other header. If the API has a credentialHeader, add it.
        includeRequestHeadersInCheck:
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
          # Shows Latchkey look-alikes such as X_Auth_User, which it refuses.
          - X*
        headersToUpstreamOnAllow: [X-Auth-User, X-Auth-Roles, X-Auth-Token-Id, X-Auth-Globals]
        headersToDownstreamOnAllow:
          - RateLimit-Policy
          - RateLimit
          - X-RateLimit-Limit
          - X-RateLimit-Remaining
          - X-RateLimit-Reset
          - Retry-After
          - Access-Control-Allow-Origin
          - Access-Control-Expose-Headers
          - Vary
