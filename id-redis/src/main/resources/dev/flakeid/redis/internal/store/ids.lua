-- Allots a run of sequence numbers in one tick. The hash is itself the holder of a lease: callers renew that under its
-- token and pass the grant in. The token lives only as long as the hash is intact, so a count that may have been lost
-- is never resumed: a new holder starts above the old one's bound, or under another shard.
--
--   version, history      see the prelude
--   token                 the owner in the lease store
--   shard, after, until   the grant
--   tick, used            the last tick, and how many of its sequence numbers are gone
--   clock                 the latest time at which IDs were issued
local nonce, seen_token = ARGV[1], ARGV[2]
local seen_tick, epoch, unit = tonumber(ARGV[3]), tonumber(ARGV[4]), tonumber(ARGV[5])
local capacity, max_backward, count = tonumber(ARGV[6]), tonumber(ARGV[7]), tonumber(ARGV[8])
local granted_token, granted_shard, granted_after, granted_until = unpack(ARGV, 9)

if not intact then
  -- With the time, since a caller may send one nonce twice.
  local token = redis.sha1hex(nonce .. history .. time[1] .. '.' .. time[2])
  redis.call('HSET', key, 'version', VERSION, 'history', history, 'token', token,
    'shard', 0, 'after', 0, 'until', 0, 'tick', -1, 'used', 0, 'clock', 0)
end

local token = get('token')
if granted_token == token and tonumber(granted_until) > tonumber(get('until')) then
  if granted_shard ~= get('shard') then
    -- A lower shard in the same tick would be out of order.
    redis.call('HSET', key, 'used', digits(capacity))
  end
  redis.call('HSET', key, 'shard', granted_shard, 'after', granted_after, 'until', granted_until)
end

local state = redis.call('HMGET', key, 'shard', 'after', 'until', 'tick', 'used', 'clock')
local after, bound = tonumber(state[2]), tonumber(state[3])
local tick, used, clock = tonumber(state[4]), tonumber(state[5]), tonumber(state[6])

local function reply(status, value)
  return {status, token, state[1], state[3], digits(now), digits(tick), digits(value)}
end

local function tick_of(millis)
  return math.floor((millis - epoch) / unit)
end

local function start_of(a_tick)
  return epoch + a_tick * unit
end

if tick_of(now) > tick then
  tick, used = tick_of(now), 0
end
if used + count > capacity then
  tick, used = tick + 1, 0
end
if seen_token ~= token and seen_tick >= tick then
  -- The caller's last IDs came from another holder, and its next must be greater.
  tick, used = seen_tick + 1, 0
end

if clock - now > max_backward then
  return reply('backward', clock)
elseif start_of(tick) - now > max_backward then
  return reply('ahead', start_of(tick) - max_backward)
elseif tick <= tick_of(after) then
  return reply('early', start_of(tick_of(after) + 1))
elseif tick > tick_of(bound) then
  return reply('unleased', now + 1)
end

if count > 0 and tick >= 0 then
  redis.call('HSET', key, 'tick', digits(tick), 'used', digits(used + count), 'clock', digits(math.max(clock, now)))
end
return reply('ok', used)
