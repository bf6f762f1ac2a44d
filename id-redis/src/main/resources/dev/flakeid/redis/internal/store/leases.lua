-- The lease store. ARGV: the operation, the caller's quarantine, a layout's signature, then the operation's own.
--
--   version, history      see the prelude
--   lost                  when a possible loss of writes was last noticed
--   floor                 no number is granted for a time up to this
--   terms                 "reach/quarantine/expiry" for each pair of settings in use
--   format:<name>         a signature
--   layout:<signature>    a short number L; "layouts" counts them
--   L:<worker>            "expiry bound inherited owner"; a released number has no owner and expiry 0
--   L:owner:<owner>       the owner's numbers
--   L:cursor              where the last long search ended
local operation, quarantine, signature = ARGV[1], tonumber(ARGV[2]), ARGV[3]
local NEAR_TOP, CHUNK = 1024, 128

if operation == 'exists' then
  return {key_type == 'none' and 'no' or 'yes'}
elseif operation == 'release' and key_type == 'none' then
  return {'ok'}
end

if not intact then
  redis.call('HSET', key, 'version', VERSION, 'history', history, 'lost', digits(now))
end

local terms = {}
local longest_quarantine = quarantine
for reach, its_quarantine, expiry in string.gmatch(get('terms') or '', '(%d+)/(%d+)/(%d+)') do
  if tonumber(expiry) > now then
    terms[#terms + 1] = {reach = tonumber(reach), quarantine = tonumber(its_quarantine), expiry = tonumber(expiry)}
    longest_quarantine = math.max(longest_quarantine, tonumber(its_quarantine))
  end
end

local floor = tonumber(get('floor')) or 0
-- Every caller checks, since the one that noticed the loss may have had too short a quarantine.
if floor < get('lost') + longest_quarantine then
  floor = get('lost') + longest_quarantine
  redis.call('HSET', key, 'floor', digits(floor))
end

local layout = get('layout:' .. signature)
if not layout then
  layout = digits(redis.call('HINCRBY', key, 'layouts', 1))
  redis.call('HSET', key, 'layout:' .. signature, layout)
end

local function field_of(worker)
  return layout .. ':' .. digits(worker)
end

local function parse(text)
  local expiry, bound, inherited, owner = string.match(text or '0 0 0 ', '^(%d+) (%d+) (%d+) (.*)$')
  return {expiry = tonumber(expiry), bound = tonumber(bound), inherited = tonumber(inherited), owner = owner}
end

local function write(worker, lease)
  redis.call('HSET', key, field_of(worker),
    table.concat({digits(lease.expiry), digits(lease.bound), digits(lease.inherited), lease.owner}, ' '))
end

local function numbers_of(owner)
  return string.gmatch(get(layout .. ':owner:' .. owner) or '', '%d+')
end

local function set_owned(owner, worker, owned)
  local numbers = owned and {digits(worker)} or {}
  for number in numbers_of(owner) do
    if tonumber(number) ~= worker then
      numbers[#numbers + 1] = number
    end
  end
  if #numbers == 0 then
    redis.call('HDEL', key, layout .. ':owner:' .. owner)
  else
    redis.call('HSET', key, layout .. ':owner:' .. owner, table.concat(numbers, ' '))
  end
end

local function free_number(first, last)
  local not_yet_usable
  local function search(top, down_to)
    -- Not a for loop, which first steps back past 2^53 and so loses the last bit.
    while top >= down_to do
      local fields = {}
      for worker = top, math.max(down_to, top - CHUNK + 1), -1 do
        fields[#fields + 1] = field_of(worker)
      end
      for i, text in ipairs(redis.call('HMGET', key, unpack(fields))) do
        local lease = parse(text)
        if lease.expiry <= now then
          if lease.bound <= now then
            return top - i + 1
          end
          not_yet_usable = math.max(not_yet_usable or 0, top - i + 1)
        end
      end
      top = top - CHUNK
    end
  end
  local worker = search(last, math.max(first, last - NEAR_TOP + 1))
  local rest = last - NEAR_TOP
  if not worker and rest >= first then
    -- Going on from the last find keeps a claim cheap among tens of thousands of holders.
    local cursor = math.max(first, math.min(rest, tonumber(get(layout .. ':cursor')) or rest))
    worker = search(cursor, first) or search(rest, cursor + 1)
    if worker then
      redis.call('HSET', key, layout .. ':cursor', digits(worker))
    end
  end
  return worker or not_yet_usable
end

-- Whoever notices a loss must outwait every holder, so no holder may reach further than another's quarantine.
local function clashing_terms(reach)
  for _, other in ipairs(terms) do
    if reach > other.quarantine or other.reach > quarantine then
      return other
    end
  end
end

local function record_terms(reach, expiry)
  local entries = {}
  for _, other in ipairs(terms) do
    if other.reach == reach and other.quarantine == quarantine then
      expiry = math.max(expiry, other.expiry)
    else
      entries[#entries + 1] = digits(other.reach) .. '/' .. digits(other.quarantine) .. '/' .. digits(other.expiry)
    end
  end
  entries[#entries + 1] = digits(reach) .. '/' .. digits(quarantine) .. '/' .. digits(expiry)
  redis.call('HSET', key, 'terms', table.concat(entries, ' '))
end

local operations = {}

function operations.register(format)
  redis.call('HSETNX', key, 'format:' .. format, signature)
  return 'ok', get('format:' .. format)
end

function operations.claim(owner, first, last, bound, ttl, skew, ...)
  first, last, bound, ttl = tonumber(first), tonumber(last), tonumber(bound), tonumber(ttl)
  local reach = ttl + skew
  if bound > now + reach then
    return 'skew'
  end
  local clash = clashing_terms(reach)
  if clash then
    return 'clash', digits(clash.reach), digits(clash.quarantine)
  end
  -- The caller's formats, which a loss may have taken with it.
  for _, format in ipairs({...}) do
    operations.register(format)
  end

  local worker
  for number in numbers_of(owner) do
    if tonumber(number) >= first and tonumber(number) <= last then
      worker = tonumber(number)
    end
  end
  local renewal = worker ~= nil
  worker = worker or free_number(first, last)
  if not worker then
    return 'taken'
  end

  local lease = parse(get(field_of(worker)))
  if not renewal then
    set_owned(lease.owner, worker, false)
    set_owned(owner, worker, true)
    lease.owner, lease.inherited = owner, lease.bound
  end
  lease.bound = math.max(lease.bound, bound)
  lease.expiry = math.max(lease.expiry, now + ttl)
  write(worker, lease)
  record_terms(reach, now + ttl)
  return 'ok', digits(worker), digits(math.max(lease.inherited, floor))
end

function operations.release(owner, worker, last_used)
  worker = tonumber(worker)
  local lease = parse(get(field_of(worker)))
  if lease.owner == owner then
    set_owned(owner, worker, false)
    lease.bound = math.min(lease.bound, math.max(lease.inherited, tonumber(last_used)))
    lease.owner, lease.expiry = '', 0
    write(worker, lease)
  end
  return 'ok'
end

local status, first_value, second_value = operations[operation](unpack(ARGV, 4))
return {status, first_value or '', second_value or '', digits(now), digits(floor)}
