-- wrk's script. Its arguments are name=value settings:
--   method, path, body   the request
--   header               "Name: value"; may be repeated
--   from, count          {n} in a header runs through count numbers starting at from, and round again;
--                        {address} is another IPv4 address for each
--   expect               text that each answer's headers or body must hold

local threads = {}
wrong = 0

function setup(thread)
  table.insert(threads, thread)
end

local function numbered(template, from, count)
  local function build(n)
    local address = string.format("10.%d.%d.%d", math.floor(n / 65536) % 256, math.floor(n / 256) % 256, n % 256)
    return (template:gsub("{(%a+)}", { n = string.format("%09d", n), address = address }))
  end
  -- Building ahead keeps wrk as light as it is with one request. The stride defeats the server's memory locality.
  local built, stride = {}, 1
  if count <= 1e6 then
    for i = 0, count - 1 do built[i] = build(from + i) end
    stride = 1000003
  end
  local position = 0
  return function()
    position = (position + stride) % count
    return built[position] or build(from + position)
  end
end

local function verifier(expected)
  return function(status, headers, body)
    local text = body or ""
    for name, value in pairs(headers) do text = text .. "\n" .. name .. ": " .. value .. ";" end
    if status ~= 200 or not text:find(expected, 1, true) then wrong = wrong + 1 end
  end
end

function init(arguments)
  local settings = {}
  for _, argument in ipairs(arguments) do
    local name, value = argument:match("^(%a+)=(.*)$")
    if name == "header" then
      local header, content = value:match("^(.-): (.*)$")
      wrk.headers[header] = content
    else
      settings[name] = value
    end
  end
  wrk.method, wrk.path, wrk.body = settings.method or "GET", settings.path, settings.body
  if settings.count then request = numbered(wrk.format(), tonumber(settings.from), tonumber(settings.count)) end
  if settings.expect then response = verifier(settings.expect) end
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format("summary %d %.1f %d %d %d %d", summary.requests, summary.requests / summary.duration * 1e6,
    latency:percentile(99), errors.status, errors.connect + errors.read + errors.write + errors.timeout,
    threads[1]:get("wrong")))
end
