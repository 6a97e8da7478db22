import { expose } from 'comlink';
import { runStudy } from '../core/studies/run';

const api = { runStudy };

export type StudyApi = typeof api;

expose(api);
