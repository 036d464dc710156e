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

/** Keys: lease. Returns the lease and its time left, if there is one. */
export const INSPECT_LEASE = `${READ_LEASE}
  return lease and { lease, redis.call('PTTL', KEYS[1]) }
`;

/**
 * Keys: lease, term. Arguments: id, name, milliseconds, an id to displace, the term to resume or 0. If another
 * node holds the lease, returns it and its time left. Otherwise it returns the latest term.
 */
export const HOLD_LEASE = `${READ_LEASE}
  if lease and holder ~= ARGV[1] and holder ~= ARGV[4] then return { lease, redis.call('PTTL', KEYS[1]) } end
  local stored = redis.pcall('GET', KEYS[2])
  local latest = type(stored) == 'string' and #stored < 14 and tonumber(string.match(stored, '^%d+$') or 0) or 0
  local term = ARGV[5] == '0' and latest + 1 or tonumber(ARGV[5])
  if latest > term then return latest end
  redis.call('DEL', KEYS[1])
  redis.call('SET', KEYS[1], ARGV[1] .. ' ' .. ARGV[2], 'PX', ARGV[3])
  redis.call('SET', KEYS[2], term)
  return term
`;

/** Keys: lease. Arguments: id, milliseconds. Returns 1 if that node holds the lease. */
export const EXTEND_LEASE = `${READ_LEASE}
  return holder == ARGV[1] and redis.call('PEXPIRE', KEYS[1], ARGV[2])
`;

/** Keys: lease. Arguments: id. */
export const RELEASE_LEASE = `${READ_LEASE}
  if holder == ARGV[1] then redis.call('DEL', KEYS[1]) end
`;

/** Keys: artifacts. Arguments: hashes. Gives their sizes. */
export const MEASURE_ARTIFACTS = `
  local sizes = {}
  for i, hash in ipairs(ARGV) do sizes[i] = tonumber(redis.pcall('HSTRLEN', KEYS[1], hash)) or 0 end
  return sizes
`;

// The rest are writes, which run behind a `Fence`.

/** Arguments: channel, message. */
export const PUBLISH = `return redis.call('PUBLISH', ARGV[1], ARGV[2])`;

/** Keys: state. Arguments: state. */
export const WRITE_STATE = `
  redis.call('DEL', KEYS[1])
  redis.call('SET', KEYS[1], ARGV[1])
`;

/** Keys: a hash. Arguments: 1 to write even if Redis is full, and then each field, followed by its value. */
export const PUT_FIELDS = `
  if ARGV[1] == '1' then redis.call('HDEL', KEYS[1], ARGV[2]) end
  redis.call('HSET', KEYS[1], unpack(ARGV, 2))
`;

/** Keys: a hash, and others to remove whole. Arguments: fields. */
export const REMOVE_FIELDS = `
  if #KEYS > 1 then redis.call('UNLINK', unpack(KEYS, 2)) end
  if redis.call('TYPE', KEYS[1]).ok == 'hash' then redis.call('HDEL', KEYS[1], unpack(ARGV)) end
`;

/** Keys: any. */
export const REMOVE = `redis.call('UNLINK', KEYS[1])`;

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
