#!/usr/bin/env bash
# shellcheck disable=SC2154,SC2034
# nginx as the floor for a check, as the peer of the proxy, and as the back end behind both proxies.

# nginx_config NAME WORKERS HTTP-BLOCK
nginx_config() {
  mkdir "$scratch/$1"
  cat >"$scratch/$1/nginx.conf" <<EOF
daemon off;
pid nginx.pid;
error_log stderr;
worker_processes $2;
events { worker_connections 4096; }
http {
    access_log off;
    keepalive_requests 100000000;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi;
    scgi_temp_path scgi;
    $3
}
EOF
}

start_backend() {
  nginx_config backend 1 "server { listen 127.0.0.1:$backend_port; return 200 'order for \$http_x_auth_user.'; }"
  start backend nginx -p "$scratch/backend" -c nginx.conf
  await backend http "http://127.0.0.1:$backend_port"
}

bench_nginx() {
  origin=http://127.0.0.1:$nginx_port
  nginx_config nginx "$(nproc)" "
    upstream backend { server 127.0.0.1:$backend_port; keepalive $connections; keepalive_requests 100000000; }
    server {
        listen 127.0.0.1:$nginx_port reuseport;
        location / { return 200; }
        location /rest/ {
            proxy_http_version 1.1;
            proxy_set_header Connection '';
            proxy_pass http://backend;
        }
    }"
  timed_start nginx "$origin" nginx -p "$scratch/nginx" -c nginx.conf
  # It gets the very requests that Latchkey gets.
  local credential='header=Authorization: Bearer 01234567890123456789'
  if listed forward "$rows"; then
    request=("${CHECK[@]}" "$credential")
    measure nginx forward 'Server: nginx'
  fi
  if listed proxy "$rows"; then
    request=("path=$REST/orders/1" "$credential")
    measure nginx proxy 'order for'
  fi
}

# nginx goes on running, for the rows that are paired with it.
run_on_nginx() { origin=http://127.0.0.1:$nginx_port costed nginx load "$seconds"; }
