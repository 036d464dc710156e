import type { Application, ApplicationConfig, ApplicationRequest } from 'samovar';
import { languageOf } from './languages';
import { Match, Standing, Weather } from './model';
import { Service } from './service';

const Matches = Match.array();
const Standings = Standing.array();

/** Scores and weather. They are queries, so a page asks for all that it shows at once. */
export class Live implements Application {
  private service!: Service;

  init(config: ApplicationConfig): void {
    this.service = Service.of(config);
  }

  createContext(request: ApplicationRequest) {
    const language = languageOf(request);
    return {
      /**
       * This round's matches, or null while the service is away.
       * @query
       */
      getMatches: () => this.service.get(`/matches?language=${language}`, Matches),

      /**
       * The league table from the top, or null while the service is away.
       * @query
       */
      getStandings: () => this.service.get(`/standings?language=${language}`, Standings),

      /**
       * The weather in town, or null while the service is away.
       * @query
       */
      getWeather: () => this.service.get('/weather', Weather),
    };
  }
}
