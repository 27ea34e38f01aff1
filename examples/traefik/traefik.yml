# Traefik's static configuration. Start it in this directory: traefik --configFile=traefik.yml
entryPoints:
  web:
    address: ":8000"

providers:
  file:
    filename: latchkey.yml
