// Whoever can write to Redis can also give a key the wrong type, so these scripts replace such a key
// rather than fail on it for ever.
//
// A full Redis judges a script by its first write alone, and always allows a deletion. The scripts that a
// rollback depends on therefore begin with one. Redis 7's `allow-oom` flag does the same, but 6 lacks it.

const READ_LEASE = `
  local lease = redis.pcall('GET', KEYS[1])
  if type(lease) ~= 'string' then lease = nil end
  local holder = lease and string.match(lease, '^[%w_-]*')
`;

/**
 * Keys: lease. Arguments: id, name, milliseconds, an id to displace. If another node holds the lease, returns
 * it and its time left.
 */
export const HOLD_LEASE = `${READ_LEASE}
  if lease and holder ~= ARGV[1] and holder ~= ARGV[4] then return { lease, redis.call('PTTL', KEYS[1]) } end
  redis.call('DEL', KEYS[1])
  redis.call('SET', KEYS[1], ARGV[1] .. ' ' .. ARGV[2], 'PX', ARGV[3])
  return false
`;

/** Keys: lease. Arguments: id. */
export const RELEASE_LEASE = `${READ_LEASE}
  if holder == ARGV[1] then redis.call('DEL', KEYS[1]) end
`;

/** Keys: lease, state. Arguments: id, state. */
export const WRITE_STATE = `${READ_LEASE}
  if holder ~= ARGV[1] then return 0 end
  redis.call('DEL', KEYS[2])
  redis.call('SET', KEYS[2], ARGV[2])
  return 1
`;

/** Keys: artifacts. Arguments: hashes. Gives their sizes. */
export const MEASURE_ARTIFACTS = `
  local sizes = {}
  for i, hash in ipairs(ARGV) do sizes[i] = tonumber(redis.pcall('HSTRLEN', KEYS[1], hash)) or 0 end
  return sizes
`;

/** Keys: artifacts. Arguments: each hash, followed by its bytes. */
export const PUT_EVEN_IF_FULL = `
  redis.call('HDEL', KEYS[1], ARGV[1])
  redis.call('HSET', KEYS[1], unpack(ARGV))
`;

/** Keys: upload, artifacts. Arguments: offset, bytes, milliseconds to live, 1 to write even if Redis is full. */
export const WRITE_SLICE = `
  if ARGV[4] == '1' then redis.call('HDEL', KEYS[2], '') end
  redis.call('SETRANGE', KEYS[1], ARGV[1], ARGV[2])
  redis.call('PEXPIRE', KEYS[1], ARGV[3])
`;

/** Keys: upload, artifacts, the artifact's own key. Arguments: hash, 1 to keep the upload under that key. */
export const FINISH_UPLOAD = `
  redis.call('HDEL', KEYS[2], ARGV[1])
  redis.call('HSET', KEYS[2], ARGV[1], redis.call('GET', KEYS[1]))
  if ARGV[2] ~= '1' then return redis.call('UNLINK', KEYS[1]) end
  redis.call('RENAME', KEYS[1], KEYS[3])
  redis.call('PERSIST', KEYS[3])
`;

/** Keys: a hash. */
export const DELETE_UNLESS_HASH = `
  if redis.call('TYPE', KEYS[1]).ok ~= 'hash' then redis.call('DEL', KEYS[1]) end
`;
