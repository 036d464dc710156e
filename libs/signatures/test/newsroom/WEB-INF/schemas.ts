import { z } from 'zod';

export const AuthorSchema = z.object({
  name: z.string().min(1),
  email: z.email(),
  role: z.enum(['editor', 'reporter']),
  portrait: z.object({ url: z.url(), width: z.number().int() }).nullable(),
});

export const BlockSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('text'), text: z.string() }),
  z.object({ type: z.literal('quote'), text: z.string(), source: z.string().optional() }),
  z.object({ type: z.literal('image'), url: z.url(), caption: z.string().default('') }),
]);

export const StorySchema = z.object({
  title: z.string(),
  status: z.enum(['draft', 'live', 'withdrawn']),
  author: AuthorSchema,
  blocks: z.array(BlockSchema),
  tags: z.array(z.string()).default([]),
  published: z.coerce.date().optional(),
});

export const DraftSchema = StorySchema.pick({ title: true, blocks: true }).partial();

export type Author = z.infer<typeof AuthorSchema>;
export type Block = z.infer<typeof BlockSchema>;
export type Quote = Extract<Block, { type: 'quote' }>;
export type Story = z.infer<typeof StorySchema>;
export type Status = Story['status'];

export function isEmail(text: string): boolean {
  return AuthorSchema.shape.email.safeParse(text).success;
}
