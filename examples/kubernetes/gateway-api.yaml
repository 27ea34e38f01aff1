# Guards /api/ with Latchkey's API default/orders, whose gatewayPrefix is /api.
# For an implementation of the ExternalAuth filter, which is in Gateway API's experimental channel.
# Apply it with latchkey-routes.yaml. It has not been run in a cluster.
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
        # Must come before the filter that removes the credential.
        - type: ExternalAuth
          externalAuth:
            protocol: HTTP
            backendRef: { name: latchkey, namespace: latchkey, port: 8080 }
            http:
              path: /auth/default/orders/envoy
              allowedResponseHeaders: [X-Auth-User, X-Auth-Roles, X-Auth-Token-Id, X-Auth-Globals]
              # The check gets no other header. If the API has a credentialHeader, add it.
              allowedHeaders:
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
                # Look-alikes, listed so that Latchkey can refuse them. Those with dots, which PHP also takes for
                # hyphens, do not fit in the 64 entries: have your implementation drop such names.
                - X-Auth_User
                - X_Auth-User
                - X_Auth_User
                - X-Auth_Roles
                - X_Auth-Roles
                - X_Auth_Roles
                - X-Auth-Token_Id
                - X-Auth_Token-Id
                - X-Auth_Token_Id
                - X_Auth-Token-Id
                - X_Auth-Token_Id
                - X_Auth_Token-Id
                - X_Auth_Token_Id
                - X-Auth_Globals
                - X_Auth-Globals
                - X_Auth_Globals
                - X-HTTP-Method_Override
                - X-HTTP_Method-Override
                - X-HTTP_Method_Override
                - X_HTTP-Method-Override
                - X_HTTP-Method_Override
                - X_HTTP_Method-Override
                - X_HTTP_Method_Override
                - X-HTTP_Method
                - X_HTTP-Method
                - X_HTTP_Method
                - X-Method_Override
                - X_Method-Override
                - X_Method_Override
        # The credential, and headers from which a back end might take another path or address.
        # If the API has a credentialHeader, name it in place of the first two.
        - type: RequestHeaderModifier
          requestHeaderModifier:
            remove: [Authorization, X-API-Key, X-Original-URL, X-Rewrite-URL, X-Forwarded-Prefix, X-Real-IP, Forwarded]
