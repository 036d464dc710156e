// A made-up league. Its live matches follow a script, and begin again when that ends.
import type { Language } from '../WEB-INF/languages';
import type { Match, MatchEvent, Standing } from '../WEB-INF/model';

const CLUBS = {
  saltmere: { en: 'Saltmere Athletic', ru: 'Солтмир Атлетик' },
  gullhaven: { en: 'Gullhaven Rovers', ru: 'Галлхейвен Роверс' },
  fernwick: { en: 'Fernwick Town', ru: 'Фернвик Таун' },
  ottersby: { en: 'Ottersby United', ru: 'Оттерсби Юнайтед' },
  larkmoor: { en: 'Larkmoor City', ru: 'Ларкмур Сити' },
  brindle: { en: 'Brindle Quay', ru: 'Бриндл-Ки' },
  heronby: { en: 'Heronby Albion', ru: 'Херонби Альбион' },
  tidewell: { en: 'Tidewell Park', ru: 'Тайдвелл Парк' },
};

type Club = keyof typeof CLUBS;
type Script = (MatchEvent & { club: Club })[];

const DERBY: Script = [
  { minute: 12, club: 'saltmere', shirt: 9, kind: 'goal', penalty: false },
  { minute: 31, club: 'fernwick', shirt: 4, kind: 'card', colour: 'yellow' },
  { minute: 44, club: 'fernwick', shirt: 10, kind: 'goal', penalty: true },
  { minute: 60, club: 'saltmere', shirt: 17, kind: 'substitution', replaces: 7 },
  { minute: 72, club: 'saltmere', shirt: 17, kind: 'goal', penalty: false },
];

const CHASE: Script = [
  { minute: 8, club: 'ottersby', shirt: 11, kind: 'goal', penalty: false },
  { minute: 38, club: 'gullhaven', shirt: 5, kind: 'card', colour: 'red' },
  { minute: 55, club: 'ottersby', shirt: 14, kind: 'substitution', replaces: 8 },
  { minute: 83, club: 'gullhaven', shirt: 9, kind: 'goal', penalty: true },
];

const EARLY: Script = [
  { minute: 27, club: 'larkmoor', shirt: 8, kind: 'goal', penalty: false },
  { minute: 88, club: 'larkmoor', shirt: 3, kind: 'goal', penalty: false },
];

const TABLE: [club: Club, goalDifference: number, points: number][] = [
  ['saltmere', 14, 27],
  ['gullhaven', 11, 25],
  ['ottersby', 5, 21],
  ['fernwick', 2, 18],
  ['larkmoor', -3, 15],
  ['heronby', -6, 12],
  ['brindle', -9, 9],
  ['tidewell', -14, 6],
];

export function matchesAt(minute: number, language: Language): Match[] {
  const nameOf = (club: Club): string => CLUBS[club][language];
  const play = (home: Club, away: Club, script: Script, until: number) => {
    const events = script.filter((event) => event.minute <= until);
    const goalsOf = (club: Club) =>
      events.filter((event) => event.kind === 'goal' && event.club === club).length;
    return {
      home: nameOf(home),
      away: nameOf(away),
      homeGoals: goalsOf(home),
      awayGoals: goalsOf(away),
      events: events.map((event) => ({ ...event, club: nameOf(event.club) })),
    };
  };
  const kickOff = new Date();
  kickOff.setUTCHours(kickOff.getUTCHours() + 3, 0, 0, 0);
  return [
    { status: 'live', minute, ...play('saltmere', 'fernwick', DERBY, minute) },
    { status: 'live', minute, ...play('gullhaven', 'ottersby', CHASE, minute) },
    { status: 'finished', ...play('larkmoor', 'tidewell', EARLY, 90) },
    { status: 'scheduled', kickOff, home: nameOf('brindle'), away: nameOf('heronby') },
  ];
}

export function standings(language: Language): Standing[] {
  return TABLE.map(([club, goalDifference, points]) => ({
    club: CLUBS[club][language],
    played: 12,
    goalDifference,
    points,
  }));
}
