import { expose } from 'comlink';
import { type Imported, importText } from '../io/import';
import { Ambiguity, type Answers, type Topic } from '../io/import/reading';
import { checkFileSize, decodeText } from '../io/text';

export type Attempt = Imported | { topic: Topic; question: string };

const api = {
  async read(file: File, answers: Answers): Promise<Attempt> {
    checkFileSize(file.size);
    try {
      const remarks: string[] = [];
      const text = decodeText(new Uint8Array(await file.arrayBuffer()), (remark) => remarks.push(remark));
      const imported = importText(text, answers);
      return { ...imported, assumptions: [...remarks, ...imported.assumptions] };
    } catch (error) {
      if (error instanceof Ambiguity) return { topic: error.topic, question: error.question };
      throw error;
    }
  },
};

export type ImportApi = typeof api;

expose(api);
