import { expose } from 'comlink';
import { keepErrorDetails } from '../src/cases/rpc.ts';
import { StorageService } from '../src/cases/storage-service.ts';

keepErrorDetails();
expose(new StorageService());
