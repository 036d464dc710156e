import { relations } from 'drizzle-orm';
import { boolean, integer, pgEnum, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';

export const plan = pgEnum('plan', ['free', 'paid']);

export const readers = pgTable('readers', {
  id: serial('id').primaryKey(),
  name: text('name').notNull(),
  town: text('town'),
  plan: plan('plan').notNull(),
});

export const comments = pgTable('comments', {
  id: serial('id').primaryKey(),
  readerId: integer('reader_id').references(() => readers.id),
  text: text('text').notNull(),
  isHidden: boolean('is_hidden').default(false).notNull(),
  written: timestamp('written').defaultNow(),
});

export const readerRelations = relations(readers, ({ many }) => ({ comments: many(comments) }));

export type Reader = typeof readers.$inferSelect;
export type NewComment = typeof comments.$inferInsert;
