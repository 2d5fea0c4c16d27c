import { createContext } from 'react';
import type { Part } from '../model/parts/part';

export const PartContext = createContext<Part | undefined>(undefined);
