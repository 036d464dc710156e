;; Escapes UTF-16 text and encodes it as UTF-8 in one pass, 8 or 16 code units at a time.
;; simd-encoder.ts fills the tables and calls it. After an edit, run `node tools/assemble-encoder.js`.
(module
  (memory (export "memory") 1 1)

  ;; Two tables of 256 shuffles, which squeeze the unused bytes out of a vector of encoded characters.
  (global $pairShuffles (export "pairShuffles") i32 (i32.const 0))
  (global $tripleShuffles (export "tripleShuffles") i32 (i32.const 4096))
  ;; There is room here for seven tables of `AsciiEscapes`.
  (global (export "tables") i32 (i32.const 8192))
  ;; The input has room for 4,096 units, and the output for 7 bytes for each. Both have room to overrun.
  (global $input (export "input") i32 (i32.const 16384))
  (global $output (export "output") i32 (i32.const 26624))

  ;; Encodes `length` units of the input with the table at `escapes`, and gives the length of the output.
  ;;
  ;; Each step stores a whole vector, and then advances only past the units before the first "stop": an
  ;; escaped character or a surrogate, which is written on its own. A surrogate is put after the text, so
  ;; that only a stop needs to test for the end.
  (func (export "encode") (param $length i32) (param $escapes i32) (result i32)
    (local $from i32) (local $to i32) (local $end i32) (local $unit i32) (local $next i32) (local $count i32)
    ;; These masks have a bit for each unit: `wide` ones take at least two bytes, and `widest` ones three.
    (local $stops i32) (local $wide i32) (local $widest i32) (local $half i32)
    (local $units v128) (local $bytes v128) (local $pairs v128) (local $leads v128)
    (local $isAscii v128) (local $isShort v128) (local $top v128)
    (local $set v128) (local $rows v128) (local $lowNibble v128) (local $byteMax v128) (local $zero v128)

    (local.set $from (global.get $input))
    (local.set $to (global.get $output))
    (local.set $end (i32.add (local.get $from) (i32.shl (local.get $length) (i32.const 1))))
    (i32.store16 (local.get $end) (i32.const 0xd800))
    (local.set $set (v128.load (local.get $escapes)))
    (local.set $rows (v128.const i8x16 1 2 4 8 16 32 64 128 0 0 0 0 0 0 0 0))
    (local.set $lowNibble (i8x16.splat (i32.const 0x0f)))
    (local.set $byteMax (i16x8.splat (i32.const 0xff)))

    (loop $ascii
      ;; Sixteen units become bytes, in which any unit beyond ASCII has its top bit set.
      (local.set $bytes
        (i8x16.narrow_i16x8_u
          (i16x8.min_u (v128.load (local.get $from)) (local.get $byteMax))
          (i16x8.min_u (v128.load offset=16 (local.get $from)) (local.get $byteMax))))
      (v128.store (local.get $to) (local.get $bytes))
      ;; A byte is escaped if the entry of the set for its low nibble has the bit for its high nibble.
      (local.set $stops
        (i8x16.bitmask
          (v128.or
            (local.get $bytes)
            (i8x16.ne
              (v128.and
                (i8x16.swizzle (local.get $set) (v128.and (local.get $bytes) (local.get $lowNibble)))
                (i8x16.swizzle
                  (local.get $rows)
                  (v128.and (i16x8.shr_u (local.get $bytes) (i32.const 4)) (local.get $lowNibble))))
              (local.get $zero)))))
      (if (i32.eqz (local.get $stops))
        (then
          (local.set $from (i32.add (local.get $from) (i32.const 32)))
          (local.set $to (i32.add (local.get $to) (i32.const 16)))
          (br $ascii)))
      (local.set $count (i32.ctz (local.get $stops)))
      (local.set $from (i32.add (local.get $from) (i32.shl (local.get $count) (i32.const 1))))
      (local.set $to (i32.add (local.get $to) (local.get $count)))
      (local.set $unit (i32.load16_u (local.get $from)))

      (if (i32.and
            (i32.ge_u (local.get $unit) (i32.const 0x80))
            (i32.ne (i32.and (local.get $unit) (i32.const 0xf800)) (i32.const 0xd800)))
        (then
          (loop $mixed
            (local.set $units (v128.load (local.get $from)))
            (local.set $top (i16x8.shr_u (local.get $units) (i32.const 11)))
            (local.set $isShort (i16x8.eq (local.get $top) (local.get $zero)))

            ;; In Chinese and Japanese, eight units in a row mostly take three bytes each, and none is a stop.
            (if (i32.eqz
                  (v128.any_true
                    (v128.or (local.get $isShort) (i16x8.eq (local.get $top) (i16x8.splat (i32.const 0x1b))))))
              (then
                (local.set $pairs
                  (v128.or
                    (v128.or
                      (i16x8.shr_u (i16x8.shl (local.get $units) (i32.const 4)) (i32.const 10))
                      (i16x8.shr_u (i16x8.shl (local.get $units) (i32.const 10)) (i32.const 2)))
                    (i16x8.splat (i32.const 0x8080))))
                (local.set $leads
                  (v128.or (i16x8.shr_u (local.get $units) (i32.const 12)) (i16x8.splat (i32.const 0xe0))))
                (v128.store (local.get $to)
                  (i8x16.swizzle
                    (i8x16.shuffle 0 1 16 17 2 3 18 19 4 5 20 21 6 7 22 23 (local.get $leads) (local.get $pairs))
                    (v128.const i8x16 0 2 3 4 6 7 8 10 11 12 14 15 0 0 0 0)))
                (v128.store offset=12 (local.get $to)
                  (i8x16.swizzle
                    (i8x16.shuffle 8 9 24 25 10 11 26 27 12 13 28 29 14 15 30 31 (local.get $leads) (local.get $pairs))
                    (v128.const i8x16 0 2 3 4 6 7 8 10 11 12 14 15 0 0 0 0)))
                (local.set $from (i32.add (local.get $from) (i32.const 16)))
                (local.set $to (i32.add (local.get $to) (i32.const 24)))
                (br $mixed)))

            (local.set $isAscii (i16x8.eq (i16x8.shr_u (local.get $units) (i32.const 7)) (local.get $zero)))
            (local.set $wide (i32.xor (i16x8.bitmask (local.get $isAscii)) (i32.const 0xff)))
            (local.set $widest (i32.xor (i16x8.bitmask (local.get $isShort)) (i32.const 0xff)))

            ;; Each lane becomes the last two bytes of its character, or stays as it is for ASCII.
            (local.set $pairs
              (v128.bitselect
                (local.get $units)
                (v128.or
                  (v128.or
                    (v128.or
                      (i16x8.shr_u (i16x8.shl (local.get $units) (i32.const 4)) (i32.const 10))
                      (i16x8.shr_u (i16x8.shl (local.get $units) (i32.const 10)) (i32.const 2)))
                    (v128.and (local.get $isShort) (i16x8.splat (i32.const 0x0040))))
                  (i16x8.splat (i32.const 0x8080)))
                (local.get $isAscii)))

            (if (i32.eqz (local.get $widest))
              (then
                (v128.store (local.get $to)
                  (i8x16.swizzle
                    (local.get $pairs)
                    (v128.load (i32.add (global.get $pairShuffles) (i32.shl (local.get $wide) (i32.const 4)))))))
              (else
                ;; Four characters at a time are spread out as: lead byte, nothing, pair.
                (local.set $leads
                  (v128.or (i16x8.shr_u (local.get $units) (i32.const 12)) (i16x8.splat (i32.const 0xe0))))
                (local.set $half
                  (i32.or
                    (i32.and (local.get $wide) (i32.const 0x0f))
                    (i32.and (i32.shl (local.get $widest) (i32.const 4)) (i32.const 0xf0))))
                (v128.store (local.get $to)
                  (i8x16.swizzle
                    (i8x16.shuffle 0 1 16 17 2 3 18 19 4 5 20 21 6 7 22 23 (local.get $leads) (local.get $pairs))
                    (v128.load (i32.add (global.get $tripleShuffles) (i32.shl (local.get $half) (i32.const 4))))))
                (v128.store offset=4 (i32.add (local.get $to) (i32.popcnt (local.get $half)))
                  (i8x16.swizzle
                    (i8x16.shuffle 8 9 24 25 10 11 26 27 12 13 28 29 14 15 30 31 (local.get $leads) (local.get $pairs))
                    (v128.load
                      (i32.add
                        (global.get $tripleShuffles)
                        (i32.shl
                          (i32.or
                            (i32.shr_u (local.get $wide) (i32.const 4))
                            (i32.and (local.get $widest) (i32.const 0xf0)))
                          (i32.const 4))))))))

            ;; The test for escapes is the one above. The high byte of each lane is zero, and is masked out.
            (local.set $bytes (i16x8.min_u (local.get $units) (local.get $byteMax)))
            (local.set $stops
              (i16x8.bitmask
                (v128.or
                  (i16x8.eq (local.get $top) (i16x8.splat (i32.const 0x1b)))
                  (i16x8.ne
                    (v128.and
                      (v128.and
                        (i8x16.swizzle (local.get $set) (v128.and (local.get $bytes) (local.get $lowNibble)))
                        (i8x16.swizzle (local.get $rows) (i16x8.shr_u (local.get $bytes) (i32.const 4))))
                      (local.get $byteMax))
                    (local.get $zero)))))
            (if (i32.eqz (local.get $stops))
              (then
                (local.set $from (i32.add (local.get $from) (i32.const 16)))
                (local.set $to
                  (i32.add
                    (i32.add (local.get $to) (i32.const 8))
                    (i32.add (i32.popcnt (local.get $wide)) (i32.popcnt (local.get $widest)))))
                ;; Text whose last four units were ASCII probably goes on so.
                (br_if $mixed (i32.ge_u (local.get $wide) (i32.const 0x10)))
                (br $ascii))))

          (local.set $count (i32.ctz (local.get $stops)))
          (local.set $from (i32.add (local.get $from) (i32.shl (local.get $count) (i32.const 1))))
          ;; `stops` becomes the mask of the units before the first stop.
          (local.set $stops (i32.sub (i32.shl (i32.const 1) (local.get $count)) (i32.const 1)))
          (local.set $to
            (i32.add
              (i32.add (local.get $to) (local.get $count))
              (i32.add
                (i32.popcnt (i32.and (local.get $wide) (local.get $stops)))
                (i32.popcnt (i32.and (local.get $widest) (local.get $stops))))))
          (local.set $unit (i32.load16_u (local.get $from)))))

      (if (i32.eq (local.get $from) (local.get $end))
        (then (return (i32.sub (local.get $to) (global.get $output)))))
      (local.set $from (i32.add (local.get $from) (i32.const 2)))

      ;; An escaped character: its entry holds the replacement, with its length in the last byte.
      (if (i32.lt_u (local.get $unit) (i32.const 0x80))
        (then
          (local.set $next (i32.add (local.get $escapes) (i32.shl (local.get $unit) (i32.const 3))))
          (i64.store (local.get $to) (i64.load offset=16 (local.get $next)))
          (local.set $to (i32.add (local.get $to) (i32.load8_u offset=23 (local.get $next))))
          (br $ascii)))

      ;; A lone surrogate becomes U+FFFD.
      (local.set $next (i32.sub (i32.load16_u (local.get $from)) (i32.const 0xdc00)))
      (if (i32.or (i32.ge_u (local.get $unit) (i32.const 0xdc00)) (i32.ge_u (local.get $next) (i32.const 0x400)))
        (then
          (i32.store (local.get $to) (i32.const 0xbdbfef))
          (local.set $to (i32.add (local.get $to) (i32.const 3)))
          (br $ascii)))

      ;; A surrogate pair: `unit` becomes the code point without its last ten bits, which are in `next`.
      (local.set $unit (i32.sub (local.get $unit) (i32.const 0xd7c0)))
      (i32.store (local.get $to)
        (i32.or
          (i32.or
            (i32.or (i32.const 0x808080f0) (i32.shr_u (local.get $unit) (i32.const 8)))
            (i32.shl (i32.and (local.get $unit) (i32.const 0xfc)) (i32.const 6)))
          (i32.or
            (i32.shl (i32.and (local.get $unit) (i32.const 0x03)) (i32.const 20))
            (i32.or
              (i32.shl (i32.and (local.get $next) (i32.const 0x3c0)) (i32.const 10))
              (i32.shl (i32.and (local.get $next) (i32.const 0x3f)) (i32.const 24))))))
      (local.set $from (i32.add (local.get $from) (i32.const 2)))
      (local.set $to (i32.add (local.get $to) (i32.const 4)))
      (br $ascii))
    (unreachable)))
