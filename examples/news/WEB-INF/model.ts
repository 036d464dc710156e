// What the service sends. Each schema checks an answer when it arrives, and its type checks the templates.
import { z } from 'zod';

const eventBase = { minute: z.int(), club: z.string(), shirt: z.int() };

export const MatchEvent = z.discriminatedUnion('kind', [
  z.object({ ...eventBase, kind: z.literal('goal'), penalty: z.boolean() }),
  z.object({ ...eventBase, kind: z.literal('card'), colour: z.enum(['yellow', 'red']) }),
  z.object({ ...eventBase, kind: z.literal('substitution'), replaces: z.int() }),
]);
export type MatchEvent = z.infer<typeof MatchEvent>;

const clubs = { home: z.string(), away: z.string() };
const play = { ...clubs, homeGoals: z.int(), awayGoals: z.int(), events: z.array(MatchEvent) };

export const Match = z.discriminatedUnion('status', [
  z.object({ ...clubs, status: z.literal('scheduled'), kickOff: z.coerce.date() }),
  z.object({ ...play, status: z.literal('live'), minute: z.int() }),
  z.object({ ...play, status: z.literal('finished') }),
]);
export type Match = z.infer<typeof Match>;

export const Standing = z.object({
  club: z.string(),
  played: z.int(),
  goalDifference: z.int(),
  points: z.int(),
});
export type Standing = z.infer<typeof Standing>;

export const Weather = z.object({ celsius: z.number(), sky: z.enum(['clear', 'cloudy', 'rain']) });
export type Weather = z.infer<typeof Weather>;

export const Comment = z.object({ name: z.string(), text: z.string(), posted: z.coerce.date() });
export type Comment = z.infer<typeof Comment>;
