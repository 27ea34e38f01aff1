-- Forward-auth for HAProxy, which has none of its own. haproxy.cfg uses both actions.

local IDENTITY = { "x-auth-user", "x-auth-roles", "x-auth-token-id", "x-auth-globals" }

-- What the client gets from the check when its request is allowed.
local TO_CLIENT = {
  "ratelimit-policy", "ratelimit", "x-ratelimit-limit", "x-ratelimit-remaining", "x-ratelimit-reset", "retry-after",
  "access-control-allow-origin", "access-control-expose-headers", "vary",
}

-- These describe one message's body or connection, so they are not copied to another.
local FRAMING = { ["content-length"] = true, ["transfer-encoding"] = true, connection = true, expect = true }

-- HAProxy numbers a header's values from 0, but takes them numbered from 1.
local function copy(headers)
  local copied = {}
  for name, values in pairs(headers) do
    if not FRAMING[name] then
      copied[name] = table.move(values, 0, #values, 1, {})
    end
  end
  return copied
end

core.register_action("latchkey-check", { "http-req" }, function(txn, address, route)
  -- HAProxy's client has room for tune.http.maxhdr headers, 101 by default, and not every version checks.
  if txn.f:req_fhdr_cnt() > 90 then
    return txn:done(txn:reply({ status = 431 }))
  end
  local asked = copy(txn.http:req_get_headers())
  asked["x-forwarded-method"] = { txn.f:method() }
  asked["x-forwarded-uri"] = { txn.f:pathq() }
  local check = core.httpclient():get({ dst = address, url = "http://latchkey" .. route, headers = asked })
  local headers = copy(check.headers or {})

  if check.status == 200 then
    for _, name in ipairs(IDENTITY) do
      txn.http:req_set_header(name, headers[name][1])
    end
    txn:set_priv(headers)
    txn:set_var("txn.latchkey_allowed", true)
  elseif check.status >= 400 and check.status < 500 then
    txn:done(txn:reply({ status = check.status, headers = headers, body = check.body }))
  end
end, 2)

core.register_action("latchkey-reply", { "http-res" }, function(txn)
  local headers = txn:get_priv()
  for _, name in ipairs(TO_CLIENT) do
    for _, value in ipairs(headers[name] or {}) do
      txn.http:res_add_header(name, value)
    end
  end
end)
