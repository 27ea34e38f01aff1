# Guards /api/ with Latchkey's API default/orders, whose gatewayPrefix is /api.
static_resources:
  listeners:
    - address:
        socket_address: { address: 0.0.0.0, port_value: 8000 }
      filter_chains:
        - filters:
            - name: envoy.filters.network.http_connection_manager
              typed_config:
                "@type": type.googleapis.com/envoy.extensions.filters.network.http_connection_manager.v3.HttpConnectionManager
                stat_prefix: api
                # Appends the client's address to X-Forwarded-For.
                use_remote_address: true
                # Latchkey and the back end get the path as the client wrote it.
                normalize_path: false
                merge_slashes: false
                path_with_escaped_slashes_action: KEEP_UNCHANGED
                common_http_protocol_options:
                  headers_with_underscores_action: DROP_HEADER
                upgrade_configs:
                  - upgrade_type: websocket
                route_config:
                  virtual_hosts:
                    - name: api
                      domains: ["*"]
                      routes:
                        # Latchkey's own endpoints. Any other @ name is the back end's.
                        - match:
                            safe_regex:
                              regex: /api/@(authentication|login_info|heartbeat|license|whoami|introspect|revoke|token|keys|usage|portal|latchkey)(/.*)?
                          route:
                            cluster: latchkey
                            regex_rewrite:
                              pattern: { regex: ^/api/ }
                              substitution: /rest/default/orders/v1/
                          typed_per_filter_config:
                            envoy.filters.http.ext_authz:
                              "@type": type.googleapis.com/envoy.extensions.filters.http.ext_authz.v3.ExtAuthzPerRoute
                              disabled: true
                        # OAuth discovery, for this API alone. Set the API's publicUrl, from which clients learn
                        # where to sign on.
                        - match:
                            safe_regex:
                              regex: /\.well-known/oauth-(authorization-server|protected-resource)/api(/.*)?
                          route:
                            cluster: latchkey
                            regex_rewrite:
                              pattern:
                                regex: ^(/\.well-known/[a-z-]+)/api
                              substitution: \1/rest/default/orders/v1
                          typed_per_filter_config:
                            envoy.filters.http.ext_authz:
                              "@type": type.googleapis.com/envoy.extensions.filters.http.ext_authz.v3.ExtAuthzPerRoute
                              disabled: true
                        - match: { prefix: /api/ }
                          route:
                            cluster: backend
                            # The default cuts every reply after 15 s. A silent stream still ends after 5 minutes.
                            timeout: 0s
                          # The check's CORS headers are added to the reply, and browsers refuse two origins.
                          response_headers_to_remove:
                            - access-control-allow-origin
                            - access-control-allow-credentials
                            - access-control-expose-headers
                          # The credential, and headers from which a back end might take another path or address.
                          # If the API has a credentialHeader, name it in place of the first two.
                          request_headers_to_remove:
                            - authorization
                            - x-api-key
                            - x-original-url
                            - x-rewrite-url
                            - x-forwarded-prefix
                            - x-real-ip
                            - forwarded
                http_filters:
                  - name: envoy.filters.http.ext_authz
                    typed_config:
                      "@type": type.googleapis.com/envoy.extensions.filters.http.ext_authz.v3.ExtAuthz
                      transport_api_version: V3
                      failure_mode_allow: false
                      status_on_error: { code: ServiceUnavailable }
                      # Authorization is always sent. Latchkey needs these too, look-alikes of its own included.
                      # If the API has a credentialHeader, add it in lower case.
                      allowed_headers:
                        patterns:
                          - prefix: x
                          - prefix: sec-websocket-
                          - prefix: access-control-request-
                          - exact: origin
                          - exact: upgrade
                          - exact: destination
                          - exact: depth
                      http_service:
                        server_uri:
                          uri: http://127.0.0.1:8080
                          cluster: latchkey
                          # A first Basic request waits for a password hash or a directory.
                          timeout: 10s
                        path_prefix: /auth/default/orders/envoy
                        authorization_response:
                          allowed_upstream_headers:
                            patterns:
                              - exact: x-auth-user
                              - exact: x-auth-roles
                              - exact: x-auth-token-id
                              - exact: x-auth-globals
                          allowed_client_headers_on_success:
                            patterns:
                              - prefix: access-control-
                              - exact: vary
                              - exact: ratelimit
                              - exact: ratelimit-policy
                              - prefix: x-ratelimit-
                              - exact: retry-after
                  - name: envoy.filters.http.router
                    typed_config:
                      "@type": type.googleapis.com/envoy.extensions.filters.http.router.v3.Router

  clusters:
    - name: latchkey
      connect_timeout: 2s
      load_assignment:
        cluster_name: latchkey
        endpoints:
          - lb_endpoints:
              - endpoint:
                  address:
                    socket_address: { address: 127.0.0.1, port_value: 8080 }
    - name: backend
      connect_timeout: 2s
      load_assignment:
        cluster_name: backend
        endpoints:
          - lb_endpoints:
              - endpoint:
                  address:
                    socket_address: { address: 127.0.0.1, port_value: 3000 }
