import { expose } from 'comlink';
import { runStudy } from '../studies/run';

const api = { runStudy };

export type StudyApi = typeof api;

expose(api);
