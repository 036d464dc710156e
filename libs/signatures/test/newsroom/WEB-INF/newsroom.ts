import { drizzle } from 'drizzle-orm/pg-proxy';
import { type Poll, database } from './queries';
import { type Status, type Story, StorySchema } from './schemas';
import * as tables from './tables';

const store = drizzle(async () => ({ rows: [[1, 'Ada', null, 'paid']] }), { schema: tables });

const STORIES = [
  {
    title: 'Ferry returns',
    status: 'live',
    author: { name: 'Noor', email: 'noor@example.com', role: 'editor', portrait: null },
    blocks: [
      { type: 'text', text: 'It sails at six.' },
      { type: 'quote', text: 'At last', source: 'a commuter' },
      { type: 'image', url: 'https://example.com/ferry.jpg' },
    ],
  },
];

export class Newsroom {
  stories(status: Status): Story[] {
    return STORIES.map((story) => StorySchema.parse(story)).filter((story) => story.status === status);
  }

  async readers() {
    return store.select().from(tables.readers);
  }

  polls(): Promise<Poll[]> {
    return database.selectFrom('polls').selectAll().execute();
  }

  votes() {
    return database
      .selectFrom('votes')
      .innerJoin('polls', 'polls.id', 'votes.poll_id')
      .select(['question', 'answer'])
      .execute();
  }
}
