-- Precedes every script. All of a script's state is one hash, so that Redis can only lose or move it whole.
local key = KEYS[1]
local VERSION = '1'

local function get(field)
  return redis.call('HGET', key, field)
end

-- Lua's own conversion rounds to 14 digits.
local function digits(number)
  return string.format('%.0f', number)
end

local key_type = redis.call('TYPE', key).ok
if key_type ~= 'none' and (key_type ~= 'hash' or get('version') ~= VERSION) then
  return {'incompatible', key_type == 'hash' and get('version') or ''}
end

local replication = redis.call('INFO', 'replication')
if not string.find(replication, 'role:master', 1, true) then
  return redis.error_reply('READONLY This server is a replica')
end

-- Names an unbroken run of writes. A restart changes the first part and a promotion the second, so a hash that carries
-- another name may be an old copy.
local history = string.match(redis.call('INFO', 'server'), 'run_id:(%w+)')
  .. '/' .. string.match(replication, 'master_replid:(%w+)')
local intact = get('history') == history
