# Traefik's static configuration. Start it in this directory: traefik --configFile=traefik.yml
entryPoints:
  web:
    address: ":8000"
    forwardedHeaders:
      # Replace this documentation range with your load balancers' addresses, if you have any.
      trustedIPs: [198.51.100.0/24]
    http:
      # Keeps /a//b as it is; Latchkey refuses dot segments. Remove this if a router without the check
      # leads to the same back end, because /open/../api/orders would match that router.
      sanitizePath: false

providers:
  file:
    filename: latchkey.yml
